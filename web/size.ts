// Whether a case is too much for a page, judged before anything is allocated.
import { CaseError, type Case } from '../src/index.js';
import { brief } from './page.js';

type Axis = NonNullable<Case['mesh']['x']>;

/** The page draws every cell, and copies every node and distribution, for each frame. */
const MOST_CELLS = 250_000;
const MOST_NODES = 1_000_000;
const MOST_DISTRIBUTIONS = 16;
export const MOST_VELOCITIES = 256 * 256;
const MOST_CELLS_UNASKED = 10_000;
const MOST_BYTES_UNASKED = 1e9;
/** Two reduced distributions of doubles, at two stages of a step. */
const BYTES_PER_VELOCITY = 32;

export function cellsAlong(axis: Axis): number {
  if ('edges' in axis) return axis.edges.length - 1;
  return [axis].flat().reduce((sum, { cells }) => sum + cells, 0);
}

function bothAxes(setting: number | readonly [number, number]): readonly [number, number] {
  return typeof setting === 'number' ? [setting, setting] : setting;
}

function measure({ mesh }: Case): { cells: number; nodes: number } {
  // The cells of a shape or a file are not known until it is meshed.
  const cells = (mesh.x ? cellsAlong(mesh.x) : 0) * (mesh.y ? cellsAlong(mesh.y) : 1);
  const [alongX, alongY] = bothAxes(mesh.degree ?? 1);
  return { cells, nodes: cells * (alongX + 1) * (mesh.y ? alongY + 1 : 1) };
}

export function checkSize(input: Case): void {
  const { cells, nodes } = measure(input);
  const limits = [
    ['mesh', 'cells', cells, MOST_CELLS],
    ['mesh', 'nodes', nodes, MOST_NODES],
    [
      'output.distributionAt',
      'points',
      input.output?.distributionAt?.length ?? 0,
      MOST_DISTRIBUTIONS,
    ],
  ] as const;
  for (const [key, things, count, most] of limits) {
    if (count <= most) continue;
    const message =
      `the playground draws at most ${most.toLocaleString('en')} ${things}, and this case has ` +
      `${count.toLocaleString('en')}; run it with the knudsen command instead`;
    throw new CaseError([{ key, message }]);
  }
}

/** Why a case that someone else wrote should wait for a click, if it should. */
export function reasonToAsk(input: Case): string | undefined {
  const { cells, nodes } = measure(input);
  if (!input.mesh.x) return 'the size of its mesh is not known beforehand';
  if (cells > MOST_CELLS_UNASKED) return `it has ${cells.toLocaleString('en')} cells`;
  if (typeof input.accuracy === 'number') return 'its accuracy may refine it to any size';
  if (input.model === 'euler' || input.model === 'navier-stokes') return undefined;
  if (input.gas.collision === 'boltzmann') return 'the Boltzmann operator can take minutes';
  if (input.mesh.axisymmetric) return 'a round flow has several times the velocities';
  const points = input.velocity?.points;
  // An automatic grid is sized only once the run has begun, and extreme states make it enormous.
  if (points === undefined) return 'the size of its velocity grid is not known beforehand';
  // Even a 1D case has two velocity axes if anything in it moves along y.
  const [alongX, alongY] = bothAxes(points);
  if (alongX * alongY > MOST_VELOCITIES) return `it has up to ${alongX} × ${alongY} velocities`;
  const bytes = nodes * alongX * alongY * BYTES_PER_VELOCITY;
  return bytes > MOST_BYTES_UNASKED ? `it could take ${brief(bytes / 1e9, 2)} GB` : undefined;
}
