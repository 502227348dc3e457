// The patches of a tensor mesh are blocks of its columns and rows.
import { CONSERVED } from '../gas/variables.js';
import { dissect, type Lattice } from '../mesh/dissection.js';
import { NO_NEIGHBOUR, NO_SOLID, SIDES } from '../mesh/mesh.js';
import type { TensorMesh } from '../mesh/tensor-mesh.js';
import { PATCH_FUNCTIONS, type Patches } from './patches.js';

interface Blocks extends Lattice {
  /** [axis] */
  edges: Float64Array[];
  /** [axis][function]: the values of a patch's functions that stand for 1 and for x, from −1 to 1. */
  factors: { one: number; slope: number }[][];
  neighboursOf(place: number): number[];
}

function blocksOf(mesh: TensorMesh): Blocks {
  return {
    columns: mesh.columns,
    rows: mesh.rows,
    periodic: mesh.axes.map(({ isPeriodic }) => isPeriodic),
    edges: mesh.axes.map(({ edges }) => edges),
    factors: mesh.axes.map(({ basis }) => basis.nodes.map((node) => ({ one: 1, slope: 2 * node }))),
    has: (cell) => mesh.solids[cell] === NO_SOLID,
    neighboursOf(cell) {
      const found: number[] = [];
      for (let at = cell * SIDES; at < (cell + 1) * SIDES; at++)
        if (mesh.neighbours[at] !== NO_NEIGHBOUR) found.push(mesh.neighbours[at]);
      return found;
    },
  };
}

const sizeOf = ({ factors }: Blocks): number => CONSERVED * factors[0].length * factors[1].length;

/** About the multiplications of an exact factorisation. */
function factorWork(patches: Blocks): number {
  const [shorter, size] = [Math.min(patches.columns, patches.rows), sizeOf(patches)];
  return 10 * shorter * patches.columns * patches.rows * size * size * size;
}

/** Joins patches two by two. Cells of degree 0 go four by four, or a patch would have as many unknowns as they. */
function coarsen(fine: Blocks, places: readonly number[]) {
  const spans = fine.factors.map(({ length }) => (length > 1 ? 2 : 4));
  const edges = fine.edges.map((all, axis) =>
    all.filter((_, index) => index % spans[axis] === 0 || index === all.length - 1),
  );
  const [columns, rows] = edges.map(({ length }) => length - 1);
  const parentOf = (place: number): number =>
    Math.floor(place / fine.columns / spans[1]) * columns +
    Math.floor((place % fine.columns) / spans[0]);
  const children = Array.from({ length: columns * rows }, (): number[] => []);
  for (const place of places) children[parentOf(place)].push(place);
  const neighbours = children.map((own) => {
    const found: number[] = [];
    for (const child of own)
      for (const other of fine.neighboursOf(child))
        if (!found.includes(parentOf(other))) found.push(parentOf(other));
    return found;
  });
  const modes = [
    { one: 1, slope: 0 },
    { one: 0, slope: 1 },
  ];
  const patches: Blocks = {
    columns,
    rows,
    edges,
    periodic: fine.periodic,
    factors: [modes, modes],
    has: (place) => children[place].length > 0,
    neighboursOf: (place) => neighbours[place],
  };

  /** [index along an axis][function]: the parent's 1 and x in the child's functions. */
  const [alongX, alongY] = fine.edges.map((own, axis) =>
    Array.from({ length: own.length - 1 }, (_, index) => {
      const [from, to] = edges[axis].subarray(Math.floor(index / spans[axis]));
      const [middle, width] = [
        own[index] + own[index + 1] - from - to,
        own[index + 1] - own[index],
      ];
      return fine.factors[axis].map(({ one, slope }) => [
        one,
        (one * middle + slope * width) / (to - from),
      ]);
    }),
  );
  const shapes = new Float64Array((places.length * sizeOf(fine) * PATCH_FUNCTIONS) / CONSERVED);
  let at = 0;
  for (const place of places) {
    for (const y of alongY[Math.floor(place / fine.columns)])
      for (const x of alongX[place % fine.columns])
        for (let shape = 0; shape < PATCH_FUNCTIONS; shape++)
          shapes[at++] = x[shape & 1] * y[shape >> 1];
  }
  return { patches, parentOf, children, shapes };
}

function patchesOf(blocks: Blocks): Patches {
  return {
    count: blocks.columns * blocks.rows,
    size: sizeOf(blocks),
    factorWork: Math.min(blocks.columns, blocks.rows) <= 2 ? 0 : factorWork(blocks),
    neighboursOf: (place) => blocks.neighboursOf(place),
    dissect: (leafSize) => dissect(blocks, leafSize),
    coarsen(places) {
      const coarse = coarsen(blocks, places);
      return { ...coarse, patches: patchesOf(coarse.patches) };
    },
  };
}

export const tensorPatches = (mesh: TensorMesh): Patches => patchesOf(blocksOf(mesh));
