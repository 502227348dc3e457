// The one place where the kernels are instantiated. Workers bundle it, so it holds none of their bytes.
import { instantiateSync } from '@assemblyscript/loader';
import type { Task } from '../generated/layouts.js';
import type { Elementary } from '../math/elementary.js';

export interface Kernels extends Elementary {
  /** Returns 0 if an item failed; the workspace then says why. */
  run: (task: Task, domain: number, workspace: number, items: number, count: number) => number;
}

/** Any number of instances may share one memory. */
export async function instantiateKernels(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
): Promise<Kernels> {
  const imports = { env: { memory } };
  let instance: WebAssembly.Instance;
  try {
    // The loader's other function makes Node load `fetch`, whose own WebAssembly crashes it under `ulimit -v`.
    ({ instance } = instantiateSync(module, imports));
  } catch {
    // Some browsers refuse to do it at once on a page's main thread.
    instance = await WebAssembly.instantiate(module, imports);
  }
  // The loader's wrappers serve optional arguments, which no kernel has, and would slow every call.
  return instance.exports as unknown as Kernels;
}
