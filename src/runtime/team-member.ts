// A worker's side of a team. The build bundles this on its own, so it imports nothing large.
import { instantiateKernels } from './instance.js';
import { TaskQueue, type Perform } from './task-queue.js';

export interface MemberSetup {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  queue: SharedArrayBuffer;
  domain: number;
  workspace: number;
}

export async function joinTeam({
  module,
  memory,
  domain,
  workspace,
}: Omit<MemberSetup, 'queue'>): Promise<Perform> {
  const { run } = await instantiateKernels(module, memory);
  return (task, items, count) => run(task, domain, workspace, items, count) !== 0;
}

export async function serve(setup: MemberSetup, announce: () => void): Promise<never> {
  const perform = await joinTeam(setup);
  announce();
  return new TaskQueue(setup.queue).helpForever(perform);
}
