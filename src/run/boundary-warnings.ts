// What a finished flow shows to be wrong at its boundaries.
import { freePathOf } from '../gas/transport.js';
import {
  CONSERVED,
  forEachGasState,
  gammaOf,
  machOf,
  weightedState,
  type Primitive,
} from '../gas/variables.js';
import { BoundaryKind } from '../generated/layouts.js';
import type { BoundaryFace } from '../mesh/mesh.js';
import { cross, lengthOf, type Position } from '../mesh/plane.js';
import { weightsAt } from '../mesh/points.js';
import { TensorMesh } from '../mesh/tensor-mesh.js';
import { brief } from '../messages/phrases.js';
import type { Moment } from '../output/types.js';
import type { Problem } from '../problem/problem.js';

// Of the difference in pressure that drives the flow.
const MOST_PRESSURE_MISS = 0.1;
// Sound crosses the mesh this often before the pressure at an outflow is taken to drift.
const CROSSINGS_TO_DRIFT = 3;
const CELLS_OF_A_LAYER = 3;
// By degree, the thinnest layer that a cell shows, as a share of its width.
const THINNEST_LAYERS = [NaN, 1.3, 0.5, 0.28, 0.18];
// A layer counts if it holds this share of the range of velocity or temperature.
const LEAST_LAYER_SHARE = 0.2;

interface Face extends BoundaryFace {
  kind: BoundaryKind;
  hasLayer: boolean;
  accommodation: number;
  area: number;
  normal: Position;
  /** What the boundary is set to, if anything, and the gas beside it. */
  given: Primitive | undefined;
  gas: Primitive;
}

interface Flow {
  problem: Problem;
  /** [cell][node] */
  conserved: Float64Array;
}

interface Drive {
  /** The range of pressure. */
  drive: number;
  /** Whether the openings differ in pressure. */
  isPumped: boolean;
}

const pressureOf = ({ density, temperature }: Primitive): number => density * temperature;
const normalSpeedOf = ({ gas, normal }: Face): number => gas.ux * normal.x + gas.uy * normal.y;
function meanOver(faces: readonly Face[], valueOf: (face: Face) => number): number {
  const total = (of: (face: Face) => number): number =>
    faces.reduce((sum, face) => sum + face.area * of(face), 0);
  return total(valueOf) / total(() => 1);
}

/** On the line through the middle of a cell towards one of its sides, at an offset from −1/2 to 1/2. */
function gasAlong(
  { problem: { mesh, gas }, conserved }: Flow,
  cell: number,
  side: number,
  offset: number,
): Primitive {
  const along = side & 1 ? offset : -offset;
  return weightedState(
    gas,
    conserved,
    cell * mesh.nodes * CONSERVED,
    weightsAt(mesh, side >> 1 ? [0, along] : [along, 0]),
  );
}

function facesByBoundary(flow: Flow, time: number): Map<string, Face[]> {
  const { mesh, boundaries } = flow.problem;
  const given: { state: Primitive; accommodation: number }[] = [];
  boundaries.forEachState(
    time,
    (state, face, _point, { accommodation }) => (given[face] = { state, accommodation }),
  );
  const names = boundaries.parts.map((part) => part?.name ?? '');
  const groups = new Map(names.map((name): [string, Face[]] => [name, []]));
  for (const [index, face] of mesh.boundaryFaces.entries()) {
    const { cell, side, owner } = face;
    const [state, gas] = [given.at(index)?.state, gasAlong(flow, cell, side, 0.5)];
    groups.get(names[owner])?.push({
      ...face,
      kind: boundaries.rules[index].kind,
      area: mesh.faceArea(face),
      normal: mesh.unitNormal(face),
      hasLayer: boundaries.rules[index].hasLayer,
      accommodation: given.at(index)?.accommodation ?? 0,
      given:
        boundaries.rules[index].heatFlux && state
          ? { ...state, temperature: gas.temperature }
          : state,
      gas,
    });
  }
  return groups;
}

/** The range of a quantity over the gas's nodes and some other values. */
function rangeOf(
  { problem: { gas }, conserved }: Flow,
  valueOf: (state: Primitive) => number,
  others: readonly number[],
): number {
  let [least, most] = [Infinity, -Infinity];
  const add = (value: number): void =>
    void ([least, most] = [Math.min(least, value), Math.max(most, value)]);
  others.forEach(add);
  forEachGasState(gas, conserved, (state) => {
    add(valueOf(state));
  });
  return most - least;
}

function pressureWarning(
  flow: Flow,
  name: string,
  faces: readonly Face[],
  { drive, isPumped }: Drive,
): string[] {
  const { gas, math, mesh } = flow.problem;
  const remedy = 'For a vessel of gas at rest, use type: inflow with that pressure and temperature';
  const mach = meanOver(
    faces,
    (face) => Math.abs(normalSpeedOf(face)) / Math.sqrt(gammaOf(gas) * face.gas.temperature),
  );
  if (mach > 1)
    return [
      `The flow through the pressure boundary on the ${name} is supersonic, at Mach ${brief(mach, 2)}, so that pressure no longer governs it. ${remedy}; for a supersonic exit, use outflow or vacuum.`,
    ];

  const widthOf = ({ area, cell, side }: Face): number =>
    mesh.revolution ? 2 * lengthOf(mesh.normal(cell, side, 0)) : area;
  // Gas that comes from a vessel must be set in motion, and in thin gas it effuses.
  const width =
    mesh.dimensions === 1 ? mesh.extent(0) : faces.reduce((sum, face) => sum + widthOf(face), 0);
  const entryLoss = meanOver(faces, (face) => {
    const { density, temperature } = face.gas;
    const speed = Math.max(0, -normalSpeedOf(face));
    const thinness = Math.min(1, freePathOf(gas, face.gas, math) / width);
    return density * speed * (speed / 2 + thinness * Math.sqrt((Math.PI * temperature) / 2));
  });
  if (isPumped && entryLoss > MOST_PRESSURE_MISS * drive)
    return [
      `The pressure boundary on the ${name} sends in gas that is already moving, as a longer pipe would, and a vessel would give much less flow. ${remedy}.`,
    ];

  const [wanted, found] = [
    meanOver(faces, (face) => pressureOf(face.given ?? face.gas)),
    meanOver(faces, (face) => pressureOf(face.gas)),
  ];
  return Math.abs(found - wanted) > MOST_PRESSURE_MISS * drive
    ? [
        `The pressure boundary on the ${name} asks for ${brief(wanted)}, but the gas beside it has ${brief(found)}. Move it to where the flow is smooth, or refine the cells there. ${remedy}.`,
      ]
    : [];
}

/** Whether the total energy, and so the mean pressure, still moves one way late in a long run. */
function isDrifting({ gas, mesh, typical }: Problem, history: readonly Moment[]): boolean {
  const { time, energy } = history[history.length - 1];
  const sound = Math.sqrt(gammaOf(gas) * typical.temperature);
  const range = history.reduce(
    (most, moment) => Math.max(most, Math.abs(moment.energy - energy)),
    0,
  );
  const late = history
    .filter((moment) => moment.time > (2 / 3) * time)
    .map((moment) => moment.energy - energy);
  const drift = Math.abs(late.reduce((sum, change) => sum + change, 0) / late.length);
  return (
    sound * time > CROSSINGS_TO_DRIFT * mesh.longestSide &&
    drift > Math.max(0.005 * range, 1e-9 * energy)
  );
}

/** Sound can come in through a subsonic outflow, which says nothing about what it should carry. */
function outflowWarning(
  { problem }: Flow,
  name: string,
  faces: readonly Face[],
  history: readonly Moment[],
): string[] {
  if (!(meanOver(faces, (face) => machOf(problem.gas, face.gas)) < 1)) return [];
  const cause = `The outflow on the ${name} is subsonic, so it fixes no pressure`;
  if (problem.settings.steady)
    return [`${cause} and this steady state is one of many. Use type: pressure.`];
  return isDrifting(problem, history)
    ? [
        `${cause}, and the gas is still drifting. Use type: pressure, or inflow for surroundings in a known state.`,
      ]
    : [];
}

/** How thick a wall's layer is in some quantity, over the thinnest that its cell shows. Nothing if it is faint. */
function layerResolution(
  flow: Flow,
  face: Face,
  valueOf: (state: Primitive) => number,
  range: number,
): number | undefined {
  const { mesh, gas, math } = flow.problem;
  const { cell: first, side, given = face.gas } = face;
  const { degree } = mesh.axes[side >> 1].basis;
  const { cells, exit } = mesh.chordFrom(first, side);
  const width = mesh.width(first, side >> 1);
  const start = valueOf(face.gas);
  const farEnds = cells
    .slice(0, CELLS_OF_A_LAYER)
    .map((cell) => gasAlong(flow, cell, exit, mesh instanceof TensorMesh ? 0.5 : 0));
  const height = Math.max(...farEnds.map((state) => Math.abs(valueOf(state) - start)));
  // Evaporation has a jump of its own, and a smooth wall lets the gas slip further.
  const grip = face.kind === BoundaryKind.Wall ? face.accommodation / (2 - face.accommodation) : 0;
  const jump = grip * Math.abs(valueOf(given) - start);
  if (!(face.accommodation > 0 && height + jump > LEAST_LAYER_SHARE * range)) return undefined;
  const freePath = freePathOf(gas, face.gas, math);
  // At degree 0, upwinding thickens any layer as a free path of half a cell would.
  if (degree === 0) return (2 * freePath) / width;
  if (freePath > 0.1 * width) return Infinity;
  const depth = 0.02;
  const rise = Math.abs(valueOf(gasAlong(flow, first, side, 0.5 - depth)) - start) / depth;
  // A jump at the wall is real slip only as far as the free path explains it.
  return (
    (height + jump) /
    Math.max(rise, 2 * (jump - (3 * rise * freePath) / width)) /
    THINNEST_LAYERS[degree]
  );
}

function layerWarning(flow: Flow, name: string, faces: readonly Face[]): string[] {
  const thermal = Math.sqrt(faces[0].gas.temperature);
  const quantities = [
    (state: Primitive) => state.ux / thermal,
    (state: Primitive) => state.uy / thermal,
    (state: Primitive) => state.temperature / (thermal * thermal),
  ];
  const ranges = quantities.map((valueOf) =>
    rangeOf(
      flow,
      valueOf,
      faces.map((face) => valueOf(face.given ?? face.gas)),
    ),
  );
  const speedRange = Math.max(ranges[0], ranges[1]);
  const faintest = Math.max(
    1e-9,
    0.02 * Math.max(...ranges),
    1e-3 * rangeOf(flow, ({ density }) => density / faces[0].gas.density, []),
  );
  const thinShare = meanOver(faces, (face) => {
    const resolutions = [
      layerResolution(
        flow,
        face,
        ({ ux, uy }) => cross(face.normal, { x: ux, y: uy }) / thermal,
        Math.max(speedRange, faintest / LEAST_LAYER_SHARE),
      ),
      layerResolution(flow, face, quantities[2], Math.max(ranges[2], faintest / LEAST_LAYER_SHARE)),
    ];
    return Number(resolutions.some((resolution = Infinity) => resolution < 1));
  });
  return thinShare > 0.5
    ? [
        `The layer on the boundary "${name}" is thinner than the cells beside it can show, so its shear and heat flux, and the flow that slips along it, are not reliable. Make those cells thinner, ${flow.problem.tessellation ? 'with a smaller size' : 'with stretch or grow'}, or raise mesh.degree.`,
      ]
    : [];
}

/** `history` ends with the present state. */
export function boundaryWarnings(flow: Flow, history: readonly Moment[]): string[] {
  const { time } = history[history.length - 1];
  const inner = (flow.problem.tessellation?.inner ?? []).map(
    ([name]) =>
      `The curve "${name}" has gas on both sides, so the gas flows through it. Draw a plate as a thin hole.`,
  );
  if (time === 0 && !flow.problem.settings.steady) return inner;
  const groups = facesByBoundary(flow, time);
  const openings = [...groups.values()]
    .flat()
    .flatMap(({ kind, given }) => (given && kind !== BoundaryKind.Wall ? pressureOf(given) : []));
  const drive = Math.max(rangeOf(flow, pressureOf, openings), 1e-9 * (openings.at(0) ?? 0));
  const isPumped =
    openings.some((pressure) => Math.abs(pressure - openings[0]) > 0.1 * drive) ||
    flow.problem.boundaries.rules.some(({ kind }) => kind === BoundaryKind.Vacuum);
  const outer = [...groups].flatMap(([name, faces]) => {
    const kind = faces.at(0)?.kind;
    if (kind === BoundaryKind.Pressure)
      return pressureWarning(flow, name, faces, { drive, isPumped });
    if (kind === BoundaryKind.Outflow) return outflowWarning(flow, name, faces, history);
    return faces.at(0)?.hasLayer ? layerWarning(flow, name, faces) : [];
  });
  return [...inner, ...outer];
}
