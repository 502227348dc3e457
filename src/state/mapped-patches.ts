// The patches of an unstructured mesh grow by pairing each with its nearest neighbour.
import { CONSERVED } from '../gas/variables.js';
import { dissectGraph } from '../mesh/dissection.js';
import { NO_NEIGHBOUR, SIDES, type Mesh } from '../mesh/mesh.js';
import { distance, midpoint, minus, type Position } from '../mesh/plane.js';
import { PATCH_FUNCTIONS, type Patches } from './patches.js';

interface Cluster {
  /** Its corners, from which x and y are counted as −1 to 1. */
  box: [Position, Position];
  neighbours: number[];
}

/** For a cluster: the values of its own functions that stand for those of a box. */
type ShapesOf = (place: number, box: Cluster['box']) => number[];

const centreOfBox = ({ box }: Cluster): Position => midpoint(...box);

function withinBox([low, high]: Cluster['box'], { x, y }: Position): Position {
  return {
    x: (2 * x - low.x - high.x) / (high.x - low.x),
    y: (2 * y - low.y - high.y) / (high.y - low.y),
  };
}

function boxAround(points: readonly Position[]): Cluster['box'] {
  const corner = (pick: typeof Math.min): Position =>
    points.reduce((a, b) => ({ x: pick(a.x, b.x), y: pick(a.y, b.y) }));
  return [corner(Math.min), corner(Math.max)];
}

/** One that finds no free neighbour joins the pair of its nearest. Gives each its parent too. */
function pairUp(clusters: readonly Cluster[]): { coarse: Cluster[]; parents: Int32Array } {
  const parents = new Int32Array(clusters.length).fill(-1);
  const members: Cluster[][] = [];
  const centres = clusters.map(centreOfBox);
  for (const [place, { neighbours }] of clusters.entries()) {
    if (parents[place] >= 0) continue;
    const near = neighbours
      .filter((other) => other !== place)
      .sort((a, b) => distance(centres[a], centres[place]) - distance(centres[b], centres[place]));
    const mate = near.find((other) => parents[other] < 0) ?? near.at(0) ?? place;
    parents[place] = parents[mate] = parents[mate] < 0 ? members.push([]) - 1 : parents[mate];
  }
  for (const [place, cluster] of clusters.entries()) members[parents[place]].push(cluster);
  const coarse = members.map((own) => ({
    box: boxAround(own.flatMap(({ box }) => box)),
    neighbours: [
      ...new Set(own.flatMap(({ neighbours }) => neighbours.map((other) => parents[other]))),
    ],
  }));
  return { coarse, parents };
}

function patchesOf(clusters: readonly Cluster[], functions: number, shapesOf: ShapesOf): Patches {
  const [count, size] = [clusters.length, CONSERVED * functions];
  const isScattered = clusters.every(({ neighbours }, place) =>
    neighbours.every((other) => other === place),
  );
  return {
    count,
    size,
    factorWork:
      count <= 8 || isScattered
        ? 0
        : (functions > 1 ? 10 : 6) * Math.sqrt(count) * count * size * size * size,
    neighboursOf: (place) => clusters[place].neighbours,
    dissect: (leafSize) =>
      dissectGraph(clusters.map(centreOfBox), (place) => clusters[place].neighbours, leafSize),
    coarsen(places) {
      let [coarse, parents] = [clusters, Int32Array.from(clusters.keys())];
      // Cells of degree 0 go by sixteens, or a patch would have as many unknowns as they.
      for (let round = 0; round < (functions > 1 ? 2 : 4); round++) {
        const paired = pairUp(coarse);
        [coarse, parents] = [paired.coarse, parents.map((parent) => paired.parents[parent])];
      }
      const children = coarse.map((): number[] => []);
      for (const place of places) children[parents[place]].push(place);
      return {
        patches: patchesOf(coarse, PATCH_FUNCTIONS, (place, box) => {
          const middle = withinBox(box, centreOfBox(coarse[place]));
          const { x, y } = minus(withinBox(box, coarse[place].box[1]), middle);
          return [
            1,
            middle.x,
            middle.y,
            middle.x * middle.y,
            0,
            x,
            0,
            x * middle.y,
            0,
            0,
            y,
            middle.x * y,
            0,
            0,
            0,
            x * y,
          ];
        }),
        parentOf: (place) => parents[place],
        children,
        shapes: Float64Array.from(
          places.flatMap((place) => shapesOf(place, coarse[parents[place]].box)),
        ),
      };
    },
  };
}

export function mappedPatches(mesh: Mesh): Patches {
  const clusters = Array.from(mesh.gasCells, (cell) => ({
    box: boxAround(
      [-0.5, 0.5].flatMap((first) =>
        [-0.5, 0.5].map((second) => mesh.position(cell, first, second)),
      ),
    ),
    neighbours: Array.from(mesh.neighbours.subarray(cell * SIDES, (cell + 1) * SIDES)).filter(
      (other) => other !== NO_NEIGHBOUR,
    ),
  }));
  return patchesOf(clusters, mesh.nodes, (cell, box) =>
    mesh.weightsOf(cell).flatMap((_, node) => {
      const { x, y } = withinBox(box, mesh.nodePosition(cell, node));
      return [1, x, y, x * y];
    }),
  );
}
