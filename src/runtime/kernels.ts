// Loads the WebAssembly kernels, whose bytes are part of this module.
import {
  KERNELS_BASE64,
  KERNELS_LENGTH,
  MEMORY_FLAGS_OFFSET,
  OPERANDS,
  STREAM_STARTS,
} from '../generated/kernels.js';
import type { Elementary } from '../math/elementary.js';
import { instantiateKernels } from './instance.js';

export const PAGE_BYTES = 65536;
export const MOST_PAGES = 65536;
const SIMD_PREFIX = 0xfd;

const modules = new Map<boolean, Promise<WebAssembly.Module>>();

/** The bytes were deflated before they became text, because text of them deflates badly on its way to a browser. */
async function inflate(): Promise<Uint8Array> {
  const deflated = Uint8Array.from(atob(KERNELS_BASE64), (character) => character.charCodeAt(0));
  const { readable, writable } = new DecompressionStream('deflate');
  void writable.getWriter().write(deflated);
  const [reader, bytes] = [readable.getReader(), new Uint8Array(KERNELS_LENGTH)];
  for (let at = 0; at < bytes.length;) {
    const { value } = await reader.read();
    if (!value) throw new Error('the kernels are cut short');
    bytes.set(value, at);
    at += value.length;
  }
  return bytes;
}

/** Puts back the operands that scripts/pack-kernels.js set apart from their opcodes. */
function mergeStreams(streams: Uint8Array): Uint8Array<ArrayBuffer> {
  const [bytes, cursors] = [new Uint8Array(streams.length), [...STREAM_STARTS]];
  for (let at = 0, opcode = 0; at < bytes.length;) {
    bytes[at] = streams[cursors[0]++];
    opcode = (opcode === SIMD_PREFIX ? 256 : 0) + bytes[at++];
    const operands = OPERANDS[opcode];
    if (!operands) continue;
    for (const end = at + operands.count; at < end; at++)
      bytes[at] = streams[cursors[operands.stream]++];
  }
  return bytes;
}

export async function unpackKernels(): Promise<Uint8Array<ArrayBuffer>> {
  return mergeStreams(await inflate());
}

async function compile(isShared: boolean): Promise<WebAssembly.Module> {
  const bytes = await unpackKernels();
  if (isShared) bytes[MEMORY_FLAGS_OFFSET] |= 0b10;
  return WebAssembly.compile(bytes);
}

export function compileKernels(isShared: boolean): Promise<WebAssembly.Module> {
  let module = modules.get(isShared);
  if (!module) {
    modules.set(isShared, (module = compile(isShared)));
  }
  return module;
}

let elementary: Promise<Elementary> | undefined;

export function loadElementary(): Promise<Elementary> {
  elementary ??= compileKernels(false).then(async (module) => {
    const memory = new WebAssembly.Memory({ initial: 1, maximum: 1 });
    return instantiateKernels(module, memory);
  });
  return elementary;
}
