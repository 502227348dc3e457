// A worker's side of a team. The build bundles this on its own, so it imports nothing large.
import { Board, type Perform } from './board.js';
import type { Kernels } from './kernels.js';

export interface MemberSetup {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  board: SharedArrayBuffer;
  domain: number;
  workspace: number;
}

export async function joinTeam({
  module,
  memory,
  domain,
  workspace,
}: Omit<MemberSetup, 'board'>): Promise<Perform> {
  const { exports } = await WebAssembly.instantiate(module, { env: { memory } });
  const { run } = exports as unknown as Kernels;
  return (task, items, count) => run(task, domain, workspace, items, count) !== 0;
}

export async function serve(setup: MemberSetup, announce: () => void): Promise<never> {
  const perform = await joinTeam(setup);
  announce();
  return new Board(setup.board).helpForever(perform);
}
