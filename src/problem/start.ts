// An earlier result as the start of a run, on any mesh and in any gas.
import type { FullCase } from '../case/defaults.js';
import type { Gas } from '../gas/transport.js';
import { CONSERVED, conservedOf, type Primitive } from '../gas/variables.js';
import type { Elementary } from '../math/elementary.js';
import { basisAt, tensorProduct } from '../math/lagrange.js';
import { createBasis } from '../mesh/basis.js';
import { CellMap } from '../mesh/cell-map.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Position } from '../mesh/plane.js';
import { cellAlong } from '../mesh/points.js';
import { restoreTessellation, type StoredTessellation } from '../mesh/tessellation.js';

// Of the gas, the share that may lie outside the result's without a warning. Any overlap makes a fair guess.
const MOST_OUTSIDE = { transient: 0.05, steady: 0.99 };

/** The result that a run started from. */
export interface Provenance {
  /** Of its case. */
  name?: string;
  /** That it had reached, unless it was steady. */
  time?: number;
  /** If it was steady. */
  converged?: boolean;
  /** As the command was given it. */
  folder?: string;
}

/** Plain data, which a file or a checkpoint can hold. */
export interface Start {
  /** [axis], of its mesh. */
  edges: Float64Array[];
  degrees: number[];
  /** [cell]: 1 in a solid. */
  solids: Uint8Array;
  tessellation?: StoredTessellation;
  /** [cell][node]: the pressure, ux, uy and the temperature. */
  states: Float64Array;
  isSi: boolean;
  /** Of its initial state: the pressure, the thermal speed twice, and the temperature. */
  scales: number[];
  provenance?: Provenance;
}

/** What it needs of the problem that it starts. */
interface Target {
  settings: FullCase;
  gas: Gas;
  typical: Pick<Primitive, 'density' | 'temperature'>;
  mesh: Mesh;
  math: Elementary;
  warnings: string[];
}

export function scalesOf({
  gas,
  typical: { density, temperature },
}: Pick<Target, 'gas' | 'typical'>): number[] {
  const thermal = Math.sqrt(temperature);
  return [density * temperature, thermal, thermal, temperature / gas.constant];
}

type Finder = (place: Position) => { cell: number; offsets: readonly number[]; isInside: boolean };

const withinCell = (offset: number): number => Math.max(-0.5, Math.min(0.5, offset));

/** Beyond the mesh or within a solid, it finds the nearest gas. */
function tensorFinder({ edges, solids, degrees }: Start): Finder {
  const columns = edges[0].length - 1;
  const sources = Int32Array.from(solids, (isSolid, cell) => (isSolid ? -1 : cell));
  const queue = Array.from(sources).filter((cell) => cell >= 0);
  for (const cell of queue) {
    const column = cell % columns;
    for (const next of [
      cell - Math.sign(column),
      cell + Math.sign(columns - 1 - column),
      cell - columns,
      cell + columns,
    ])
      if (sources[next] < 0) sources[queue[queue.push(next) - 1]] = sources[cell];
  }
  const isUniformAlongY = solids.length === columns && degrees[1] === 0;
  const indicesOf = (cell: number): number[] => [cell % columns, Math.floor(cell / columns)];
  return ({ x, y }) => {
    const place = [x, y].map((value, axis) =>
      Math.max(edges[axis][0], Math.min(edges[axis][edges[axis].length - 1], value)),
    );
    const reached = cellAlong(edges[1], place[1]) * columns + cellAlong(edges[0], place[0]);
    const cell = sources[reached];
    const offsets = indicesOf(cell).map(
      (index, axis) =>
        (place[axis] - edges[axis][index]) / (edges[axis][index + 1] - edges[axis][index]) - 0.5,
    );
    return {
      cell,
      offsets,
      isInside: cell === reached && place[0] === x && (isUniformAlongY || place[1] === y),
    };
  };
}

function finderOf(start: Start): Finder {
  if (!start.tessellation) return tensorFinder(start);
  const map = new CellMap(restoreTessellation(start.tessellation), start.degrees[0]);
  return (place) => map.nearest(place);
}

/**
 * Conserved variables, [cell][node], with the result's pressure, velocity and temperature. Between SI and
 * scaled units, the two meshes and the two initial states are taken to correspond.
 */
export function sampleStart(start: Start, problem: Target): Float64Array {
  const { mesh, gas, settings, math } = problem;
  const isConverted = start.isSi !== (settings.gas.species !== undefined);
  // A guess at a steady state keeps its Mach number in another gas.
  const factors = scalesOf(problem).map((scale, part) =>
    isConverted || (settings.steady && part % 3 !== 0) ? scale / start.scales[part] : 1,
  );
  const oldPlace = (value: number, axis: number): number => {
    const [old, { edges }] = [start.edges[axis], mesh.axes[axis]];
    return isConverted
      ? old[0] + ((value - edges[0]) / mesh.extent(axis)) * (old[old.length - 1] - old[0])
      : value;
  };
  const find = finderOf(start);
  const bases = start.degrees.map((degree) => createBasis(degree, math));
  const stateIn = (cell: number, weights: readonly number[]): number[] =>
    factors.map(
      (factor, part) =>
        factor *
        weights.reduce(
          (sum, weight, node) =>
            sum + weight * start.states[(cell * weights.length + node) * CONSERVED + part],
          0,
        ),
    );
  const conserved = new Float64Array(mesh.cells * mesh.nodes * CONSERVED);
  let [volume, outside] = [0, 0];
  for (const cell of mesh.gasCells) {
    for (let node = 0; node < mesh.nodes; node++) {
      const { x, y } = mesh.nodePosition(cell, node);
      const middle = (start.edges[1][0] + start.edges[1][start.edges[1].length - 1]) / 2;
      const found = find({ x: oldPlace(x, 0), y: mesh.dimensions === 1 ? middle : oldPlace(y, 1) });
      volume += mesh.volume(cell);
      if (!found.isInside) outside += mesh.volume(cell);
      const [alongX, alongY] = bases.map(({ nodes }, axis) =>
        basisAt(nodes, withinCell(found.offsets[axis])),
      );
      const state = stateIn(found.cell, tensorProduct(alongX, alongY));
      // A polynomial that is gas at its own nodes need not be so between them.
      const [pressure, ux, uy, degrees] =
        state[0] > 0 && state[3] > 0
          ? state
          : stateIn(found.cell, tensorProduct(bases[0].weights, bases[1].weights));
      const temperature = gas.constant * degrees;
      conserved.set(
        conservedOf(gas, { density: pressure / temperature, ux, uy, temperature }),
        (cell * mesh.nodes + node) * CONSERVED,
      );
    }
  }
  if (outside > volume * MOST_OUTSIDE[settings.steady ? 'steady' : 'transient'])
    problem.warnings.push(
      `About ${Math.round((100 * outside) / volume)}% of the gas lies outside that of the result that it starts from, and takes the nearest state there.`,
    );
  if (start.provenance?.converged === false && !settings.steady)
    problem.warnings.push('The result that it starts from did not converge.');
  return conserved;
}
