// A cheap lower bound on a run's memory, to refuse a case long before its mesh is built.
// state/storage.ts has the exact figure and the last word.
import { degreesOf, isImplicit, isSwept, usesSweeps, type FullCase } from '../case/defaults.js';
import { dimensionsOf } from '../case/long-forms.js';
import { CONSERVED } from '../gas/variables.js';
import * as layouts from '../generated/layouts.js';
import { tableauOf } from '../math/tableau.js';
import { bothAxes } from '../mesh/axes.js';
import { SIDES } from '../mesh/mesh.js';
import { refuseAsTooLarge } from '../messages/errors.js';
import { brief } from '../messages/phrases.js';
import { DOUBLE_BYTES, MEMORY_LIMIT } from '../runtime/memory.js';
import { countCells } from './edges.js';

const WORD_BYTES = 4;
const STATE_BYTES = CONSERVED * DOUBLE_BYTES;
/** Each velocity has two reduced distributions. */
const VELOCITY_BYTES = 2 * DOUBLE_BYTES;
/** What a sweep gathers at a node from each quadrant of the velocity grid. */
export const PARTIAL_BYTES = 10 * VELOCITY_BYTES;
const FEWEST_AUTOMATIC_POINTS = 8;

/** What is known so far. Whatever is left out counts as the least that it can be. */
export interface Extent {
  cells?: number;
  gasCells?: number;
  velocities?: number;
}

/** Along each axis of a tensor mesh. */
function countsOf({ mesh: { x, y } }: FullCase): number[] {
  return [x, y].flatMap((axis) => (axis ? countCells(axis) : []));
}

function cellsOf(settings: FullCase, { cells }: Extent): number {
  return cells ?? countsOf(settings).reduce((product, count) => product * count, 1);
}

export function fillsEveryCell(settings: FullCase): boolean {
  if (!isSwept(settings)) return settings.model === 'kinetic' || isImplicit(settings);
  return settings.force !== undefined || settings.gas.collision === 'boltzmann';
}

/** The copies of its state that a cell needs within a step. */
export function countRegisters(settings: FullCase): number {
  return isImplicit(settings) ? 3 : new Set(tableauOf(settings.time.order).registers).size;
}

function fewestVelocities(settings: FullCase): number {
  if (!settings.velocity) return 0;
  const [alongX, alongY] = bothAxes(settings.velocity.points ?? FEWEST_AUTOMATIC_POINTS);
  return alongX * (dimensionsOf(settings) === 2 ? alongY : 1);
}

export function leastBytes(settings: FullCase, extent: Extent = {}): number {
  const cells = cellsOf(settings, extent);
  const {
    gasCells = settings.mesh.solids?.length ? 1 : cells,
    velocities = fewestVelocities(settings),
  } = extent;
  const [columns, rows] = degreesOf(settings).map((degree) => degree + 1);
  const nodes = columns * rows;
  const registers = countRegisters(settings);
  const quadrants = usesSweeps(settings) ? 2 * dimensionsOf(settings) : 0;
  // The conserved variables, two gradients and the observed gas.
  const nodeBytes = (registers + 2) * STATE_BYTES + layouts.Gas.fields.degrees.offset;
  // Sweeps add their sums, and at least a block of the correction's matrix and its inverse.
  const sweepBytes =
    quadrants && nodes * quadrants * PARTIAL_BYTES + 2 * CONSERVED * nodes * nodes * STATE_BYTES;
  // The centre and outline, measures, widths and weights, and the tables of traces and faces.
  const cellBytes =
    (2 + SIDES) * STATE_BYTES + (4 + SIDES) * DOUBLE_BYTES + (7 + 4 * SIDES) * WORD_BYTES;
  const fluxBytes =
    2 * STATE_BYTES * (dimensionsOf(settings) === 2 ? 2 * Math.max(columns, rows) : 1);
  const layers = settings.gas.internalDegrees ? 2 : 1;
  // With a transverse axis, a velocity is one value of f.
  const velocityBytes =
    settings.gas.collision === 'boltzmann' ? DOUBLE_BYTES : layers * VELOCITY_BYTES;
  const kineticCells = fillsEveryCell(settings) ? gasCells : 1;
  return (
    cells * (nodes * nodeBytes + cellBytes) +
    gasCells * (fluxBytes + sweepBytes) +
    kineticCells * registers * nodes * velocities * velocityBytes
  );
}

/** Cells in the same proportions, or nothing if the velocity grid is too large by itself. */
function describeFit(settings: FullCase, extent: Extent, limit: number): string {
  const needed = leastBytes(settings, extent);
  const fluid = leastBytes(settings, { ...extent, velocities: 0 });
  const fixed = fillsEveryCell(settings) ? 0 : needed - fluid;
  const share = (limit - fixed) / (needed - fixed);
  if (share * cellsOf(settings, extent) < 1) return 'use fewer velocity points or a lower degree';
  const scale = settings.mesh.y ? Math.sqrt(share) : share;
  const counts = countsOf(settings).map((count) => Math.floor(scale * count));
  const cells =
    counts.length === 0 || counts.includes(0)
      ? Math.floor(share * cellsOf(settings, extent))
      : counts.join(' × ');
  const others = fillsEveryCell(settings) ? 'degree and velocity grid' : 'degree';
  return `at most ${cells} cells would fit with this ${others}`;
}

/** `limit` is that of all the processes together. */
export function checkSize(settings: FullCase, limit: number, extent: Extent = {}): void {
  const needed = leastBytes(settings, extent);
  if (needed <= limit) return;
  const available =
    limit === MEMORY_LIMIT ? 'WebAssembly has 4 GiB' : `the limit is ${brief(limit / 1e9, 3)} GB`;
  refuseAsTooLarge(
    `at the least, this case needs ${brief(needed / 1e9, 3)} GB, and ${available}; ` +
      describeFit(settings, extent, limit) +
      '. mpiexec can spread a case over several processes (docs/clusters.md)',
  );
}
