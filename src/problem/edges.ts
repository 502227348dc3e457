// The cell edges along one axis.
import { itemsOf } from '../case/long-forms.js';
import type { Axis, Segment } from '../case/types.js';
import type { Elementary } from '../math/elementary.js';
import { refuse } from '../messages/errors.js';

export function countCells(axis: Axis): number {
  if ('edges' in axis) return axis.edges.length - 1;
  return itemsOf<Segment>('', axis).reduce((sum, { settings }) => sum + settings.cells, 0);
}

/** All but its first edge. Widths change geometrically: from both ends to the middle, or with `grow` all along. */
function segmentEdges({ from, to, cells, stretch = 1, grow }: Segment, math: Elementary): number[] {
  const middle = Math.max(1, Math.floor((cells - 1) / 2));
  const widthOf = (cell: number): number =>
    grow === undefined
      ? math.pow(stretch, Math.min(cell, cells - 1 - cell) / middle)
      : math.pow(grow, cell / Math.max(1, cells - 1));
  let length = 0;
  const ends = Array.from({ length: cells }, (_, cell) => (length += widthOf(cell)));
  return ends.map((end, cell) => (cell === cells - 1 ? to : from + ((to - from) * end) / length));
}

export function createEdges(key: string, axis: Axis, math: Elementary): Float64Array {
  const edges = Float64Array.from(
    'edges' in axis
      ? axis.edges
      : itemsOf<Segment>(key, axis).flatMap(({ settings }, index) =>
          (index === 0 ? [settings.from] : []).concat(segmentEdges(settings, math)),
        ),
  );
  for (let cell = 0; cell + 1 < edges.length; cell++) {
    const width = edges[cell + 1] - edges[cell];
    if (!(width > 1e-12 * Math.abs(edges[cell]) && width > 1e-100 && width < 1e100)) {
      refuse(
        key,
        `expected cells whose width a double can resolve, got ${width} at ${edges[cell]}`,
      );
    }
  }
  return edges;
}
