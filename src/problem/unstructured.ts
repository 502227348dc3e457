// From `outline`, `file` or `data` to a mesh, and the rule for each named part of its boundary.
import { degreesOf, usesSweeps, type FullCase } from '../case/defaults.js';
import { SIDE_NAMES, initialStatesOf, longBoundary } from '../case/long-forms.js';
import { meshBytesOf } from '../case/mesh-data.js';
import type { Boundary, Case } from '../case/types.js';
import { freePathOf } from '../gas/transport.js';
import { machOf, type Primitive } from '../gas/variables.js';
import type { Elementary } from '../math/elementary.js';
import { AXIS_NAMES } from '../mesh/axes.js';
import { createBasis } from '../mesh/basis.js';
import { PERIODIC, MappedMesh } from '../mesh/mapped-mesh.js';
import { SIDES, type Mesh } from '../mesh/mesh.js';
import { cross, distance, dot, middleOf, tangentOf } from '../mesh/plane.js';
import {
  NO_CURVE,
  checkCellCount,
  edgeOf,
  splitCells,
  type Curve,
  type Tessellation,
} from '../mesh/tessellation.js';
import { GmshError } from '../meshing/gmsh/cursor.js';
import { readGmsh } from '../meshing/gmsh/read.js';
import { meshShapes } from '../meshing/mesher.js';
import type { Piece } from '../meshing/region.js';
import type { Wishes } from '../meshing/sizes.js';
import { CaseError, refuse, type CaseProblem } from '../messages/errors.js';
import { describePlace, describeValue, listOf } from '../messages/phrases.js';
import { suggest } from '../messages/suggest.js';
import { isOnAxis, withAxis } from './axis.js';
import type { BoundaryPart } from './boundaries.js';
import { FieldCompiler } from './fields.js';
import { createGas } from './gas.js';
import { checkSize } from './size.js';

// A layer on a wall of length L is about √(λ L / Mach) thick. Its cells are this share of that.
const LAYER_SHARE = 0.8;
// A wall gets thin layers where the free path is below this share of its cells' size, times any Mach number over 1.
const LAYERED_SHARE = 0.5;
const SLOWEST_MACH = 0.5;
const MOST_CELLS_ALONG_A_WALL = 150;
// In radians: a wall that turns this far towards its back is a body in the gas.
const BODY_TURN = 0.5;
const DEFAULT = 'default';

type Part = Omit<BoundaryPart, 'isBody'>;

// It has no loads, so no result shows its name.
const AXIS: Part = { name: '', key: 'boundaries', settings: { type: 'symmetry' } };

const haveOneRule = (one: Part, other: Part): boolean =>
  JSON.stringify(one.settings) === JSON.stringify(other.settings);

const isSurface = (part: Part | undefined): boolean =>
  part?.settings.type === 'wall' || part?.settings.type === 'phase-change';

const ruleAt = ({ boundaries }: Case, name: string): Boundary | undefined =>
  Object.hasOwn(boundaries, name) ? boundaries[name] : undefined;

/** The keys under which a group's rule may stand, best first. */
function keysOf(group: readonly string[]): string[] {
  const side = SIDE_NAMES.findIndex((name) => name === group[0]);
  return side < 0 ? [...group] : [...group, AXIS_NAMES[side >> 1]];
}

/** Nothing if the case has no rule for it. A shape's groups are in order of precedence. */
function partOf(input: Case, { groups, isPeriodic, isAxis }: Curve): Part | undefined {
  const ruled = groups.flatMap((group) => {
    const key = keysOf(group).find((each) => ruleAt(input, each));
    const rule = key !== undefined && ruleAt(input, key);
    return rule ? { name: group[0], key: `boundaries.${key}`, settings: longBoundary(rule) } : [];
  });
  if (isAxis) {
    // `y` stands for the bottom and the top, and here for the top alone.
    const other = ruled.find(
      ({ key, settings }) =>
        settings.type !== 'symmetry' && key !== 'boundaries.y' && key.endsWith(`.${groups[0][0]}`),
    );
    if (other)
      refuse(
        other.key,
        `expected symmetry or nothing, because it lies on the axis, got ${other.settings.type}`,
      );
    return AXIS;
  }
  const rival = ruled.find((part) => !haveOneRule(part, ruled[0]));
  if (rival && !input.mesh.outline)
    refuse(
      rival.key,
      `expected one rule for the faces that are in both ${describeValue(ruled[0].name)} and ${describeValue(rival.name)}, got two`,
    );
  const rule = isPeriodic ? 'periodic' : ruleAt(input, DEFAULT);
  return (
    ruled.at(0) ??
    (rule && {
      name: groups.at(0)?.[0] ?? DEFAULT,
      key: `boundaries.${DEFAULT}`,
      settings: longBoundary(rule),
    })
  );
}

function wishesOf(input: FullCase, memoryLimit: number, math: Elementary): Wishes {
  const gas = createGas(input.gas, math);
  const fields = new FieldCompiler(math, 2, gas.constant);
  const { size, spots = [] } = input.mesh;
  const sizeAt = size === undefined ? undefined : fields.positive('mesh.size', size);
  const states = initialStatesOf(input)
    .map(({ key, settings }) => ({
      holds: fields.condition(`${key}.where`, settings.where ?? true),
      at: fields.state(key, settings),
    }))
    .reverse();
  const partAt = (piece: Piece): Part | undefined =>
    input.mesh.axisymmetric && isOnAxis(piece) ? AXIS : partOf(input, piece.curve);
  const isWall = (piece: Piece): boolean => isSurface(partAt(piece));
  const gasAt = (piece: Piece): Primitive | undefined => {
    const point = { ...middleOf(piece), t: 0 };
    return states.find(({ holds }) => holds(point))?.at(point);
  };
  return {
    size: sizeAt && (({ x, y }) => sizeAt({ x, y, t: 0 })),
    spots,
    checkRoom(cells) {
      checkCellCount(cells, 'give a larger size');
      checkSize(input, memoryLimit, { cells });
    },
    isPeriodic: (piece) => partAt(piece)?.settings.type === 'periodic',
    // Thin cells would shorten an explicit step, but cost a sweep nothing.
    wantsLayers(piece, width) {
      const state = usesSweeps(input) && isWall(piece) ? gasAt(piece) : undefined;
      return (
        state !== undefined &&
        freePathOf(gas, state, math) < LAYERED_SHARE * width * Math.max(1, machOf(gas, state))
      );
    },
    layerSize(piece, length) {
      if (!isWall(piece)) return Infinity;
      const state = gasAt(piece);
      if (!state) return length;
      const layer = Math.sqrt(
        (freePathOf(gas, state, math) * length) / Math.max(SLOWEST_MACH, machOf(gas, state)),
      );
      return Math.max(LAYER_SHARE * layer, length / MOST_CELLS_ALONG_A_WALL);
    },
  };
}

/** Before any `split`. */
export function createTessellation(
  settings: FullCase,
  memoryLimit: number,
  math: Elementary,
): Tessellation {
  const { outline, holes = [], data, file, scale = 1 } = settings.mesh;
  if (outline) return meshShapes(outline, holes, wishesOf(settings, memoryLimit, math));
  if (data === undefined)
    refuse(
      'mesh.file',
      `expected the bytes of ${describeValue(file)} in mesh.data, because only the command reads files`,
    );
  try {
    return readGmsh(meshBytesOf(data), scale);
  } catch (error) {
    if (!(error instanceof GmshError)) throw error;
    return refuse(file === undefined ? 'mesh.data' : 'mesh.file', error.message);
  }
}

function checkNames(input: Case, tessellation: Tessellation): void {
  const { curves, inner = [] } = tessellation;
  const shown = [...new Set(curves.flatMap(({ groups }) => groups.map(([name]) => name)))];
  const known = new Set([DEFAULT, ...curves.flatMap(({ groups }) => groups.flatMap(keysOf))]);
  const listed = (names: readonly string[]): string =>
    listOf(
      [...names.slice(0, 20).map(describeValue), ...(names.length > 20 ? ['more'] : [])],
      'and',
    );
  const boundary =
    shown.length > 0 ? `the boundary has ${listed(shown)}` : 'the boundary has no names';
  const problems: CaseProblem[] = Object.keys(input.boundaries)
    .filter((name) => ruleAt(input, name) && !known.has(name))
    .map((name) => ({
      key: `boundaries.${name}`,
      message: inner.flat().includes(name)
        ? `this curve has gas on both sides, so it is no boundary; draw a plate as a thin hole`
        : `no such boundary${suggest(name, shown)}; ${boundary}`,
    }));
  const bare = curves.filter((curve) => !partOf(input, curve));
  const names = [...new Set(bare.flatMap(({ groups }) => groups.at(0)?.[0] ?? []))];
  if (names.length > 0)
    problems.push({
      key: 'boundaries',
      message: `expected a rule for ${listed(names)}, or a default, got none; ${boundary}`,
    });
  const unnamed = tessellation.labels.findIndex(
    (label) =>
      label !== NO_CURVE && curves[label].groups.length === 0 && bare.includes(curves[label]),
  );
  if (unnamed >= 0) {
    const place = describePlace(middleOf(edgeOf(tessellation, unnamed >> 2, unnamed & 3)));
    problems.push({
      key: 'boundaries',
      message: `expected a default for the faces without a name, as at ${place}, got none; ${boundary}`,
    });
  }
  if (problems.length > 0) throw new CaseError(problems);
}

/** To the left, over the faces of one part of the boundary. */
function turnOf(mesh: MappedMesh, owner: number, math: Elementary): number {
  const arcs = mesh.boundaryFaces
    .filter((face) => face.owner === owner)
    .map(({ cell, side }) => mesh.arcOf(cell * SIDES + side));
  return arcs.reduce((turn, arc, at) => {
    const next = arcs[(at + 1) % arcs.length];
    const [before, after] = [tangentOf(arc, 1), tangentOf(next, 0)];
    return (
      turn +
      4 * math.atan(arc.bulge) +
      (distance(arc.to, next.from) === 0 ? math.atan2(cross(before, after), dot(before, after)) : 0)
    );
  }, 0);
}

export function createMappedMesh(
  settings: FullCase,
  given: Tessellation,
  math: Elementary,
): { mesh: Mesh; parts: BoundaryPart[] } {
  const whole = settings.mesh.axisymmetric ? withAxis(given) : given;
  checkNames(settings, whole);
  let tessellation = whole;
  for (let count = 0; count < (settings.mesh.split ?? 0); count++)
    tessellation = splitCells(tessellation);
  // A periodic curve is no part of the boundary.
  const ofCurves = whole.curves
    .map((curve) => partOf(settings, curve))
    .map((part) => (part?.settings.type === 'periodic' ? undefined : part));
  const bounding = ofCurves.filter((part) => part !== undefined);
  const named = new Map(bounding.map((part) => [part.name, part]));
  for (const part of bounding) {
    const namesake = named.get(part.name);
    if (namesake && !haveOneRule(namesake, part))
      refuse(
        part.key,
        `expected one rule for all that is named ${describeValue(part.name)}, got another in ${namesake.key}`,
      );
  }
  const names = [...named.keys()].sort();
  const owners = ofCurves.map((part) => (part ? names.indexOf(part.name) : PERIODIC));
  const mesh = new MappedMesh(tessellation, createBasis(degreesOf(settings)[0], math), owners);
  if (settings.mesh.axisymmetric && mesh.axes[1].isPeriodic)
    refuse(
      'boundaries',
      'expected periodic boundaries only along the axis, got a pair at different radii',
    );
  const parts = names.flatMap((name, owner) => {
    const part = named.get(name);
    return part
      ? { ...part, isBody: isSurface(part) && turnOf(mesh, owner, math) < -BODY_TURN }
      : [];
  });
  return { mesh, parts };
}
