// How sweeps share out the cells: in strips of whole columns or rows, which never move.
import { type Mesh, NO_NEIGHBOUR, SIDES } from '../mesh/mesh.js';
import { COLUMNS, type Direction, ROWS, slice, slicingOf, sortByKey } from '../mesh/slices.js';
import { TensorMesh } from '../mesh/tensor-mesh.js';
import { partition } from '../runtime/partition.js';
import { countUp } from '../state/part.js';
import { Division } from './division.js';

export class Strips extends Division {
  /** [cell]: its rank. A rank's cells keep the mesh's order. */
  constructor(
    mesh: Mesh,
    readonly owners: Int32Array,
    ranks: number,
  ) {
    const keys = mesh.gasCells.map((cell) => owners[cell]);
    const bounds = new Int32Array(ranks + 1);
    for (const key of keys) bounds[key + 1]++;
    for (let rank = 0; rank < ranks; rank++) bounds[rank + 1] += bounds[rank];
    super(slicingOf(mesh, sortByKey(mesh.gasCells, keys, ranks)), bounds);
  }
}

interface Candidate {
  strips: Strips;
  cost: number;
}

/** The cost is the time of a sweep on the busiest rank, in cells. */
function stripsOfLines(mesh: TensorMesh, axis: number, ranks: number): Candidate {
  const [lines, across] = axis === 0 ? [mesh.columns, mesh.rows] : [mesh.rows, mesh.columns];
  const counts = new Float64Array(lines);
  for (const cell of mesh.gasCells) counts[mesh.indexAlong(cell, axis)]++;
  const bounds = new Int32Array(ranks + 1);
  partition(bounds, new Array<number>(ranks).fill(1 / ranks), counts);
  const ofLine = new Int32Array(lines);
  for (let rank = 1; rank < ranks; rank++) ofLine.fill(rank, bounds[rank]);
  const owners = countUp(0, mesh.cells).map((cell) => ofLine[mesh.indexAlong(cell, axis)]);
  const strips = new Strips(mesh, owners, ranks);
  const most = Math.max(...Array.from({ length: ranks }, (_, rank) => strips.cellsOf(rank).length));
  // A front crosses the strips one by one. Another comes from the far end, except towards the axis of a round mesh.
  const fronts = mesh.revolution && axis === 1 ? 1 : 2;
  const waiting = ((lines + across) * Math.min(1 / across, ranks / lines)) / fronts;
  return { strips, cost: (most + across) * Math.max(1, waiting) };
}

/** Sectors of directions follow each other through the strips, so only the length of the borders counts. */
function stripsOfCentres(mesh: Mesh, direction: Direction, ranks: number): Candidate {
  const owners = slice(mesh, direction).indices.map((index) => (index * ranks) / mesh.cells);
  const crossings = mesh.neighbours.filter(
    (neighbour, at) =>
      neighbour !== NO_NEIGHBOUR && owners[neighbour] !== owners[Math.floor(at / SIDES)],
  );
  return { strips: new Strips(mesh, owners, ranks), cost: crossings.length };
}

export function bestStrips(mesh: Mesh, ranks: number): Strips {
  const [columns, rows] = [COLUMNS, ROWS].map((direction, axis) =>
    mesh instanceof TensorMesh
      ? stripsOfLines(mesh, axis, ranks)
      : stripsOfCentres(mesh, direction, ranks),
  );
  return (rows.cost < columns.cost ? rows : columns).strips;
}
