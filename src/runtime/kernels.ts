// Loads the WebAssembly kernels, whose bytes are part of this module.
import { KERNELS_BASE64, MEMORY_FLAGS_OFFSET } from '../generated/kernels.js';
import type { Task } from '../generated/layouts.js';

export const PAGE_BYTES = 65536;
export const MOST_PAGES = 65536;

type Unary =
  | 'exp'
  | 'log'
  | 'log10'
  | 'sin'
  | 'cos'
  | 'tan'
  | 'asin'
  | 'acos'
  | 'atan'
  | 'sinh'
  | 'cosh'
  | 'tanh'
  | 'erf';

/** Whatever reaches a result uses these, because `Math` rounds differently from engine to engine. */
export type Elementary = Record<Unary, (x: number) => number> &
  Record<'pow' | 'atan2', (a: number, b: number) => number>;

export interface Kernels extends Elementary {
  /** Returns 0 if an item failed; the workspace then says why. */
  run: (task: Task, domain: number, workspace: number, items: number, count: number) => number;
}

const modules = new Map<boolean, Promise<WebAssembly.Module>>();

export function compileKernels(isShared: boolean): Promise<WebAssembly.Module> {
  let module = modules.get(isShared);
  if (!module) {
    const bytes = Uint8Array.from(atob(KERNELS_BASE64), (character) => character.charCodeAt(0));
    if (isShared) bytes[MEMORY_FLAGS_OFFSET] |= 0b10;
    modules.set(isShared, (module = WebAssembly.compile(bytes)));
  }
  return module;
}

let elementary: Promise<Elementary> | undefined;

export function loadElementary(): Promise<Elementary> {
  elementary ??= compileKernels(false).then(async (module) => {
    const memory = new WebAssembly.Memory({ initial: 1, maximum: 1 });
    return (await WebAssembly.instantiate(module, { env: { memory } }))
      .exports as unknown as Kernels;
  });
  return elementary;
}
