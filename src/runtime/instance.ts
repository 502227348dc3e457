// The one place where the kernels are instantiated. Workers bundle it, so it holds none of their bytes.
import { instantiateSync } from '@assemblyscript/loader';
import type { Task } from '../generated/layouts.js';
import type { Elementary } from '../math/elementary.js';

export interface Kernels extends Elementary {
  /** Returns 0 if an item failed; the workspace then says why. */
  run: (task: Task, domain: number, workspace: number, items: number, count: number) => number;
}

/** Any number of instances may share one memory. */
export function instantiateKernels(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
): Promise<Kernels> {
  // The loader's other function makes Node load `fetch`, whose own WebAssembly crashes it under `ulimit -v`.
  const { instance } = instantiateSync(module, { env: { memory } });
  // The loader's wrappers serve optional arguments, which no kernel has, and would slow every call.
  return Promise.resolve(instance.exports as unknown as Kernels);
}
