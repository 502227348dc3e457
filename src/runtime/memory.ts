// Lays out a WebAssembly memory before it exists, so that its size is known without asking for it.
// The memory never grows: pages that a run does not touch cost nothing.
import { MOST_PAGES, PAGE_BYTES } from './kernels.js';

/** A page short of 4 GiB, so that no address just past the end of a block wraps round to 0. */
export const MEMORY_LIMIT = (MOST_PAGES - 1) * PAGE_BYTES;
// Threads that write to different blocks then never share a cache line.
const ALIGNMENT = 64;

export interface StructLayout {
  bytes: number;
  fields: Record<string, { kind: 'word' | 'double'; offset: number }>;
}

export type Fields<Layout extends StructLayout> = Record<keyof Layout['fields'], number>;

/** Its fields read and write the memory. */
export type Struct<Layout extends StructLayout> = Fields<Layout> & { readonly address: number };

export interface Block<Values> {
  readonly address: number;
  /** Empty until the memory is allocated. */
  values: Values;
}

type View = Float32Array | Float64Array | Int32Array | Uint32Array;

interface ViewType<Values> {
  BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, offset: number, length: number): Values;
}

export const DOUBLE_BYTES = Float64Array.BYTES_PER_ELEMENT;

/** For the fields of a struct. */
export function addressesOf<Name extends string>(
  blocks: Record<Name, { address: number }>,
): Record<Name, number> {
  const entries = Object.entries<{ address: number }>(blocks).map(([name, { address }]) => [
    name,
    address,
  ]);
  return Object.fromEntries(entries) as Record<Name, number>;
}

export function aligned(bytes: number): number {
  return Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
}

interface Located {
  address: number;
  plan: MemoryPlan;
}

// Structs of one layout share a prototype, or the engine would treat each as a dictionary.
const prototypes = new WeakMap<StructLayout, object>();

function accessorsOf(layout: StructLayout): object {
  const known = prototypes.get(layout);
  if (known) return known;
  const prototype = {};
  for (const [name, { kind, offset }] of Object.entries(layout.fields)) {
    Object.defineProperty(prototype, name, {
      get(this: Located) {
        const { view } = this.plan;
        const at = this.address + offset;
        return kind === 'double' ? view.getFloat64(at, true) : view.getUint32(at, true);
      },
      set(this: Located, value: number) {
        if (kind === 'double') this.plan.view.setFloat64(this.address + offset, value, true);
        else this.plan.view.setUint32(this.address + offset, value, true);
      },
    });
  }
  prototypes.set(layout, prototype);
  return prototype;
}

/** Hands one memory on among runs that follow each other. Fresh pages are slow to get, and old ones are freed late. */
export interface Recycler {
  memory?: WebAssembly.Memory;
  shared?: boolean;
}

export class MemoryPlan {
  /** The first page holds the kernels' constants. */
  bytes = PAGE_BYTES;
  view: DataView = new DataView(new ArrayBuffer(0));
  private readonly initialisers: ((buffer: ArrayBufferLike) => void)[] = [];

  /** Returns the address. */
  reserve(bytes: number): number {
    const address = this.bytes;
    this.bytes += aligned(bytes);
    return address;
  }

  private block<Values extends View>(
    type: ViewType<Values>,
    content: number | ArrayLike<number>,
  ): Block<Values> {
    const length = typeof content === 'number' ? content : content.length;
    const block = {
      address: this.reserve(length * type.BYTES_PER_ELEMENT),
      values: new type(new ArrayBuffer(0), 0, 0),
    };
    this.initialisers.push((buffer) => {
      block.values = new type(buffer, block.address, length);
      if (typeof content !== 'number') block.values.set(content);
    });
    return block;
  }

  /** That many zeros, or a copy of those values. */
  doubles(content: number | ArrayLike<number>): Block<Float64Array> {
    return this.block<Float64Array>(Float64Array, content);
  }

  singles(content: number | ArrayLike<number>): Block<Float32Array> {
    return this.block<Float32Array>(Float32Array, content);
  }

  integers(content: number | ArrayLike<number>): Block<Int32Array> {
    return this.block<Int32Array>(Int32Array, content);
  }

  addresses(content: number | ArrayLike<number>): Block<Uint32Array> {
    return this.block<Uint32Array>(Uint32Array, content);
  }

  /** Without `initial`, all its fields start at zero. */
  struct<Layout extends StructLayout>(layout: Layout, initial?: Fields<Layout>): Struct<Layout> {
    const struct = Object.create(accessorsOf(layout)) as Located;
    struct.address = this.reserve(layout.bytes);
    struct.plan = this;
    this.initialisers.push(() => Object.assign(struct, initial));
    return struct as unknown as Struct<Layout>;
  }

  /** Once the memory is allocated. */
  doublesAt(address: number, bytes: number): Float64Array {
    return new Float64Array(this.view.buffer, address, bytes / Float64Array.BYTES_PER_ELEMENT);
  }

  /** Only the first `zeroedBytes` of a memory that is used again are cleared. */
  allocate(shared: boolean, recycler?: Recycler, zeroedBytes = this.bytes): WebAssembly.Memory {
    const pages = Math.ceil(this.bytes / PAGE_BYTES);
    const used = recycler?.shared === shared ? recycler.memory : undefined;
    const isReused = used && used.buffer.byteLength >= this.bytes;
    // Spare addresses cost nothing, and make it likelier that the next plan fits.
    const room = recycler ? Math.min(MOST_PAGES, 2 * pages) : pages;
    const memory = isReused
      ? used
      : new WebAssembly.Memory({ initial: room, maximum: room, shared });
    if (isReused)
      new Float64Array(memory.buffer, PAGE_BYTES, (zeroedBytes - PAGE_BYTES) / DOUBLE_BYTES).fill(
        0,
      );
    if (recycler) Object.assign(recycler, { memory, shared });
    this.view = new DataView(memory.buffer);
    for (const initialise of this.initialisers.splice(0)) initialise(memory.buffer);
    return memory;
  }
}
