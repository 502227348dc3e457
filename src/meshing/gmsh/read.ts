// From a Gmsh file to a tessellation. Every 2D element is gas, and a second-order edge on the boundary is
// the arc through its three nodes.
import { CellMap } from '../../mesh/cell-map.js';
import { bulgeThrough, middleOf, minus, plus, rightOf } from '../../mesh/plane.js';
import {
  NO_CURVE,
  EdgeTable,
  edgeOf,
  pointAt,
  refuseAt,
  tessellate,
  type Curve,
  type Tessellation,
} from '../../mesh/tessellation.js';
import { brief, describePlace } from '../../messages/phrases.js';
import { GmshError } from './cursor.js';
import { readSections, type Contents } from './sections.js';

const FLATNESS = 1e-9;
// As shares of an edge: a bulge that is only the rounding of a file, and how far beyond it another cell is looked for.
const [STRAIGHT, PROBE] = [1e-9, 1e-6];

function pointsOf(
  { coordinates }: Contents,
  used: readonly (readonly number[])[],
  scale: number,
): Float64Array {
  const ranges = [0, 1, 2].map((axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (const corners of used)
      for (const node of corners)
        [low, high] = [
          Math.min(low, coordinates[3 * node + axis]),
          Math.max(high, coordinates[3 * node + axis]),
        ];
    return high - low;
  });
  const size = Math.max(ranges[0], ranges[1]);
  if (ranges[2] > FLATNESS * size)
    throw new GmshError(
      `expected a mesh in a plane of constant z, got one that spans ${brief(ranges[2])} along z`,
    );
  if (!(scale * size > 1e-50 && scale * size < 1e50))
    throw new GmshError(`expected a mesh from 1e-50 to 1e50 across, got ${brief(scale * size)}`);
  return Float64Array.from(
    { length: (2 * coordinates.length) / 3 },
    (_, at) => scale * coordinates[3 * (at >> 1) + (at & 1)],
  );
}

/** Two surfaces that were meshed apart leave a crack that nobody has named, or overlap. */
function checkFused(tessellation: Tessellation): void {
  const map = new CellMap(tessellation, 1);
  for (const [at, label] of tessellation.labels.entries()) {
    if (label === NO_CURVE || tessellation.curves[label].groups.length > 0) continue;
    const arc = edgeOf(tessellation, at >> 2, at & 3);
    const beyond = plus(middleOf(arc), rightOf(minus(arc.to, arc.from)), PROBE);
    const { cell } = map.nearest(beyond);
    if (cell !== at >> 2 && map.offsetsIn(cell, beyond).miss < 0.01 * PROBE)
      throw new GmshError(
        `two surfaces touch or overlap at ${describePlace(middleOf(arc))} without sharing their nodes; fuse them with Coherence or BooleanFragments`,
      );
  }
}

/** The curves of the boundary, one for each set of physical groups. */
class Curves {
  readonly list: Curve[] = [];
  private readonly labels = new Map<string, number>();

  constructor(private readonly names: Contents['names']) {}

  namesOf(tag: number): string[] {
    return [this.names.get(tag) ?? [], String(tag)].flat();
  }

  labelOf(tags: readonly number[], isPeriodic: boolean): number {
    const sorted = [...new Set(tags)].sort((a, b) => a - b);
    const key = `${sorted.join()} ${isPeriodic}`;
    const groups = sorted.map((tag) => this.namesOf(tag));
    const label = this.labels.get(key) ?? this.list.push({ groups, isPeriodic }) - 1;
    this.labels.set(key, label);
    return label;
  }
}

function periodicEdgesOf({ periodic, nodes }: Contents): (from: number, to: number) => boolean {
  const [points, curves] = [0, 1].map((dimension) =>
    periodic
      .filter((link) => link.dimension === dimension)
      .flatMap(({ sides }) => sides.map((tags) => new Set(tags.map((tag) => nodes.get(tag))))),
  );
  const ends = new Set(points.flatMap((side) => [...side]));
  // Some files list the ends of a periodic curve only as periodic points.
  const leadsTo = (side: Set<number | undefined>, one: number, other: number): boolean =>
    side.has(one) && (side.has(other) || (!ends.has(one) && ends.has(other)));
  return (from, to) => curves.some((side) => leadsTo(side, from, to) || leadsTo(side, to, from));
}

export function readGmsh(bytes: Uint8Array, scale: number): Tessellation {
  const contents = readSections(bytes);
  if (contents.cells.length === 0)
    throw new GmshError(
      `expected triangles or quadrilaterals, got ${contents.lines.length > 0 ? 'only curves; once there are physical groups, Gmsh saves only those, so add a Physical Surface' : 'none'}`,
    );
  const numberOf = (tag: number): number => {
    const node = contents.nodes.get(tag);
    if (node === undefined)
      throw new GmshError(`an element has the node ${tag}, which the file lacks`);
    return node;
  };
  const count = contents.coordinates.length / 3;
  const [middles, lines, seen] = [new EdgeTable(count), new EdgeTable(count), new Set<string>()];
  const cells = contents.cells.flatMap(({ nodes: tags, corners: length }) => {
    const nodes = tags.map(numberOf);
    const corners = nodes.slice(0, length);
    // Version 2.2 writes an element once for each of its groups.
    if (seen.size === seen.add([...corners].sort((a, b) => a - b).join()).size) return [];
    for (const [at, middle] of nodes.slice(length, 2 * length).entries())
      middles.add(corners[at], corners[(at + 1) % length], middle);
    return [corners];
  });
  const groupsOfLines: number[][] = [];
  for (const { nodes, groups } of contents.lines) {
    const [from, to] = nodes
      .slice(0, 2)
      .map(numberOf)
      .sort((a, b) => a - b);
    if (lines.find(from, to) === undefined) lines.add(from, to, groupsOfLines.push([]) - 1);
    groupsOfLines[lines.find(from, to) ?? 0].push(...groups);
  }
  const isPeriodic = periodicEdgesOf(contents);
  const points = pointsOf(contents, cells, scale);
  const curves = new Curves(contents.names);
  const inside = new Set(groupsOfLines.flat());
  const tessellation = tessellate(points, cells, curves.list, (from, to) => {
    const middle = middles.find(from, to) ?? middles.find(to, from);
    const bulge =
      middle === undefined
        ? 0
        : bulgeThrough(pointAt(points, from), pointAt(points, middle), pointAt(points, to));
    if (!(Math.abs(bulge) < 1))
      refuseAt(pointAt(points, from), 'a cell is folded by its curved edge,');
    const line = lines.find(Math.min(from, to), Math.max(from, to));
    const tags = line === undefined ? [] : groupsOfLines[line];
    for (const tag of tags) inside.delete(tag);
    return {
      label: curves.labelOf(tags, isPeriodic(from, to)),
      bulge: Math.abs(bulge) < STRAIGHT ? 0 : bulge,
    };
  });
  checkFused(tessellation);
  return { ...tessellation, inner: [...inside].map((tag) => curves.namesOf(tag)) };
}
