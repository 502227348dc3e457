// An unstructured mesh's fields on a lattice of pixels, so that contours and streamlines need only one form.
import { cross, middleOf, minus, plus, rightOf, type Position } from '../mesh/plane.js';
import { CORNERS, edgeOf, pointAt } from '../mesh/tessellation.js';
import { fieldOf } from '../output/fields.js';
import type { AnyFieldName, Result } from '../output/types.js';
import type { Axes } from './axes.js';
import type { PlainMesh } from './polygons.js';
import type { Range } from './ticks.js';
import { extentOf } from './values.js';

const PIXELS_IN_A_SAMPLE = 2.5;
const SLOPE_PASSES = 5;

export type Raster = Pick<Result, 'x' | 'y' | 'edges' | 'solid' | 'fields'>;

/**
 * [point]: the mean of what the cells round it would have there. Their slopes come from the last pass,
 * since plain means would make even a linear field ripple on an uneven mesh.
 */
export function atPoints(
  { points, corners }: PlainMesh,
  { x, y }: Result['cells'],
  values: Float64Array,
): Float64Array {
  const [low, high] = extentOf(values);
  let nodal = new Float64Array(points.length / 2);
  for (let pass = 0; pass < SLOPE_PASSES; pass++) {
    const [sums, counts] = [nodal.map(() => 0), nodal.map(() => 0)];
    for (let cell = 0; cell < values.length; cell++) {
      const [a, b, c, d] = corners.subarray(cell * CORNERS, (cell + 1) * CORNERS);
      const [one, other] = [
        minus(pointAt(points, c), pointAt(points, a)),
        minus(pointAt(points, d), pointAt(points, b)),
      ];
      const [first, second, area] = [nodal[c] - nodal[a], nodal[d] - nodal[b], cross(one, other)];
      const [slopeX, slopeY] = [
        (first * other.y - second * one.y) / area,
        (second * one.x - first * other.x) / area,
      ];
      for (const point of c === d ? [a, b, c] : [a, b, c, d]) {
        sums[point] +=
          values[cell] +
          slopeX * (points[2 * point] - x[cell]) +
          slopeY * (points[2 * point + 1] - y[cell]);
        counts[point]++;
      }
    }
    nodal = sums.map((sum, point) => Math.max(low, Math.min(high, sum / counts[point])));
  }
  return nodal;
}

/** Calls `visit` with the weights of a triangle's corners at each point of the lattice within it. */
function scan(
  [a, b, c]: readonly Position[],
  columns: number,
  rows: number,
  visit: (index: number, weights: number[]) => void,
): void {
  const area = cross(minus(b, a), minus(c, a));
  const [left, right] = [
    Math.max(0, Math.ceil(Math.min(a.x, b.x, c.x))),
    Math.min(columns - 1, Math.max(a.x, b.x, c.x)),
  ];
  const top = Math.min(rows - 1, Math.max(a.y, b.y, c.y));
  for (let y = Math.max(0, Math.ceil(Math.min(a.y, b.y, c.y))); y <= top; y++) {
    for (let x = left; x <= right; x++) {
      const offset = minus({ x, y }, a);
      const [second, third] = [
        cross(offset, minus(c, a)) / area,
        cross(minus(b, a), offset) / area,
      ];
      if (Math.min(second, third, 1 - second - third) > -1e-9)
        visit(y * columns + x, [1 - second - third, second, third]);
    }
  }
}

/** Only the fields that are named hold values. Each is linear from a cell's mean at its centre to its corners. */
export function rasterOf(
  result: Result,
  mesh: PlainMesh,
  axes: Axes,
  names: readonly AnyFieldName[],
): Raster {
  const [columns, rows] = [axes.width, axes.height].map((pixels) =>
    Math.max(2, Math.round(pixels / PIXELS_IN_A_SAMPLE)),
  );
  const spread = (
    [low, high]: Range,
    count: number,
    length: number,
    offset: number,
  ): Float64Array =>
    Float64Array.from({ length }, (_, index) => low + ((index + offset) * (high - low)) / count);
  const [x, y] = [
    spread(axes.x.range, columns, columns, 0.5),
    spread(axes.y.range, rows, rows, 0.5),
  ];
  const onLattice = (place: Position): Position => ({
    x: (place.x - x[0]) / (x[1] - x[0]),
    y: (place.y - y[0]) / (y[1] - y[0]),
  });
  const solid = new Uint8Array(columns * rows).fill(1);
  const layers = names.map((name) => ({
    means: fieldOf(result.fields, name),
    nodal: atPoints(mesh, result.cells, fieldOf(result.fields, name)),
    out: new Float64Array(solid.length),
  }));
  for (const [at, from] of mesh.corners.entries()) {
    const [cell, to] = [at >> 2, mesh.corners[(at & ~3) + ((at + 1) & 3)]];
    if (from === to) continue;
    const corners = [
      { x: result.cells.x[cell], y: result.cells.y[cell] },
      pointAt(mesh.points, from),
      pointAt(mesh.points, to),
    ];
    const paint = (index: number, [own, first, second]: number[]): void => {
      solid[index] = 0;
      for (const { means, nodal, out } of layers)
        out[index] = own * means[cell] + first * nodal[from] + second * nodal[to];
    };
    scan(corners.map(onLattice), columns, rows, paint);
    // The sliver between a chord and an arc that bulges out of the cell.
    if (mesh.bulges[at] > 0) {
      const beyond = plus(
        middleOf(edgeOf(mesh, cell, at & 3)),
        rightOf(minus(corners[2], corners[1])),
        mesh.bulges[at] / 2,
      );
      scan([beyond, corners[1], corners[2]].map(onLattice), columns, rows, paint);
    }
  }
  const edges = {
    x: spread(axes.x.range, columns, columns + 1, 0),
    y: spread(axes.y.range, rows, rows + 1, 0),
  };
  return {
    x,
    y,
    edges,
    solid,
    fields: {
      ...result.fields,
      ...Object.fromEntries(names.map((name, index) => [name, layers[index].out])),
    },
  };
}
