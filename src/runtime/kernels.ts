// Loads the WebAssembly kernels, whose bytes are part of this module.
import { KERNELS_BASE64, MEMORY_FLAGS_OFFSET } from '../generated/kernels.js';
import type { Elementary } from '../math/elementary.js';
import { instantiateKernels } from './instance.js';

export const PAGE_BYTES = 65536;
export const MOST_PAGES = 65536;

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
    return instantiateKernels(module, memory);
  });
  return elementary;
}
