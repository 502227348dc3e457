// The first velocity grid: a guess at what the flow will need. The run enlarges one that is too small.
import type { FullCase } from '../case/defaults.js';
import { boundariesOf, initialStatesOf, isList, solidBoundariesOf } from '../case/long-forms.js';
import { freePathOf, type Gas } from '../gas/transport.js';
import { forEachGasState } from '../gas/variables.js';
import { BoundaryKind } from '../generated/layouts.js';
import type { Elementary } from '../math/elementary.js';
import { bothAxes } from '../mesh/axes.js';
import type { Mesh } from '../mesh/mesh.js';
import { refuse } from '../messages/errors.js';
import { describeValue } from '../messages/phrases.js';
import { avoidGrazing, type Passage } from '../velocity/grazing.js';
import type { VelocityAxisSettings, VelocitySettings } from '../velocity/grid.js';
import {
  GOOD_COARSENESS,
  GOOD_REACH,
  sizeAxis,
  speedAlong,
  type Room,
  type States,
} from '../velocity/sizing.js';
import { isDiscontinuous, type BoundaryConditions, type BoundaryRule } from './boundaries.js';
import { componentsOf } from './fields.js';

interface Setting {
  settings: FullCase;
  gas: Gas;
  mesh: Mesh;
  initial: Float64Array;
  boundaries: BoundaryConditions;
  math: Elementary;
}

// By the number of velocity axes: the finest spacing for free flight, in thermal speeds, and the
// most points for a channel.
const FINEST_COARSENESS = [0.08, 0.25];
const MOST_CHANNEL_POINTS = [128, 48];
// Along the axis of a round flow, and across it, where each point stands for a ring of them.
const MOST_ROUND_POINTS = [32, 24];
// Gas that expands into a vacuum matters down to about this share of its pressure.
const VACUUM_SHARE = 1e-4;

// In radians, about: a wall nearer than this to an axis is served by the nodes that crowd round zero.
const LEAST_SLANT = 0.1;
// From this share of oblique walls on, the grid is evenly spaced. It has at least so many points with any.
const MOSTLY = 0.7;
const LEAST_OBLIQUE_POINTS = 24;
// A passage ends, so even in free flight few molecules stay in it for more than ten gaps.
const THINNEST_PASSAGE = 0.1;

class Range {
  least = Infinity;
  most = -Infinity;

  add(value: number): void {
    this.least = Math.min(this.least, value);
    this.most = Math.max(this.most, value);
  }
}

function survey(setting: Setting) {
  const { initial, boundaries, gas, mesh, math } = setting;
  const [temperature, pressure, freePath, startDensity] = Array.from(
    { length: 4 },
    () => new Range(),
  );
  const speeds = [new Range(), new Range()];
  const states: States = (visit) => {
    forEachGasState(gas, initial, visit);
    boundaries.forEachState(0, visit);
  };
  states((state) => {
    temperature.add(state.temperature);
    for (const axis of [0, 1]) speeds[axis].add(speedAlong(state, axis));
  });
  forEachGasState(gas, initial, (state) => {
    pressure.add(state.density * state.temperature);
    freePath.add(freePathOf(gas, state, math));
    startDensity.add(state.density);
  });
  boundaries.forEachState(0, (state, face) => {
    if (boundaries.rules[face].kind !== BoundaryKind.Wall)
      pressure.add(state.density * state.temperature);
  });
  if (boundaries.rules.some(({ kind }) => kind === BoundaryKind.Vacuum))
    pressure.add(VACUUM_SHARE * pressure.most);
  const thermal = Math.sqrt(temperature.least);
  const varies = ({ least, most }: Range, scale: number): boolean => most - least > 1e-12 * scale;
  const isUneven =
    boundaries.dependOnTime ||
    varies(startDensity, startDensity.most) ||
    varies(temperature, temperature.most) ||
    varies(pressure, pressure.most) ||
    speeds.some((range) => varies(range, thermal));
  const walls = normalsOf(setting);
  return {
    states,
    temperature,
    pressure,
    speeds,
    freePath: freePath.most,
    thermal,
    isUneven,
    // A drop in pressure drives a simple wave to about the geometric mean, and a shock ahead of it.
    sound: math.pow(pressure.least / pressure.most, 0.1),
    shortestFreePath: freePath.least,
    // The corners of a narrow passage cast shadows along both axes.
    rarefaction: mesh.narrowestGap / freePath.most,
    walls,
    obliqueShare: walls.reduce(
      (sum, { x, y, share }) => sum + (Math.abs(x * y) > LEAST_SLANT ? share : 0),
      0,
    ),
  };
}

/** Those of the walls or, without any, of the openings, each with its share of their length. */
function normalsOf({ mesh, boundaries: { rules } }: Setting): Passage['walls'] {
  const counts = rules.some(({ hasLayer }) => hasLayer)
    ? ({ hasLayer }: BoundaryRule) => hasLayer
    : isDiscontinuous;
  const faces = mesh.boundaryFaces.filter((_, index) => counts(rules[index]));
  const whole = faces.reduce((sum, face) => sum + mesh.faceArea(face), 0);
  return faces.map((face) => ({ ...mesh.unitNormal(face), share: mesh.faceArea(face) / whole }));
}

type Survey = ReturnType<typeof survey>;

function hasWallAcross({ mesh, boundaries }: Setting, axis: number): boolean {
  return mesh.boundaryFaces.some(
    ({ heading }, face) => heading >> 1 === axis && boundaries.rules[face].hasLayer,
  );
}

/** The highest thermal speed along an axis. Streams that meet, or one that meets a wall, come to rest and heat up. */
function heatedSpeed(setting: Setting, seen: Survey, axis: number): number {
  const hottest = Math.sqrt(seen.temperature.most);
  const spreadOf = ({ least, most }: Range): number => most - least;
  const impact = spreadOf(seen.speeds[axis]) * (hasWallAcross(setting, axis) ? 1 : 0.5);
  const fastest = Math.max(...seen.speeds.map(spreadOf));
  // A steady stream stagnates, with no shock running into it, and its heat reaches both axes.
  return Math.sqrt(
    hottest * hottest +
      (setting.settings.steady
        ? (fastest * fastest) / 4.5
        : 0.5 * impact * hottest + (impact * impact) / 3),
  );
}

/** Nothing moves along it, and no wall puts a jump into it, so it has only to hold the gas. */
function transverseRoom(setting: Setting, seen: Survey): Room {
  return {
    rule: 'uniform',
    isTransverse: true,
    leastCutoff: GOOD_REACH * Math.max(...[0, 1].map((axis) => heatedSpeed(setting, seen, axis))),
    mostCoarseness: GOOD_COARSENESS * Math.sqrt(Math.max(seen.sound, 0.8)),
    leastPoints: () => 0,
  };
}

function roomFor(
  setting: Setting,
  seen: Survey,
  given: VelocitySettings,
  axis: number,
  axes: number,
): Room {
  const { mesh, boundaries, settings } = setting;
  const isAlongMesh = axis < mesh.dimensions;
  const hasWall = hasWallAcross(setting, axis);
  const { obliqueShare, rarefaction } = seen;
  const hasJump =
    obliqueShare > 0 ||
    mesh.boundaryFaces.some(
      ({ heading }, face) => heading >> 1 === axis && isDiscontinuous(boundaries.rules[face]),
    );
  // Beside a wall or an opening, upwinding puts a kink at zero into the other axis too.
  // A grid that is given whole cannot grow, so at an opening it keeps the even spacing that it was sized for.
  const isGiven = given.points !== undefined && given.cutoff !== undefined;
  // The kink at an oblique wall lies among the nodes, where even spacing serves best.
  const isWalled =
    isAlongMesh &&
    obliqueShare < MOSTLY &&
    boundaries.rules.some((each) => (isGiven ? each.hasLayer : isDiscontinuous(each)));
  const rule = given.rule ? bothAxes(given.rule)[axis] : isWalled ? 'half-range' : 'uniform';

  const hottest = Math.sqrt(seen.temperature.most);
  const { sound } = seen;
  const accelerated = isAlongMesh
    ? hottest * (GOOD_REACH + (settings.steady ? 0.7 : 5) * (1 - sound))
    : 0;

  // In free flight, molecules of neighbouring speeds must not drift more than a cell or two apart
  // while the fast ones cross the domain.
  // A steady state has no such fronts, and walls blur them unless all the gas is thin. The end time plays no part, so that a run can be extended.
  const flight = settings.steady ? 0 : hasWall ? seen.shortestFreePath : seen.freePath;
  const rays = Math.max(
    FINEST_COARSENESS[axes - 1],
    (2 * mesh.narrowest(axis)) /
      Math.min(flight, mesh.axes[axis].isPeriodic ? Infinity : mesh.extent(axis) / 8),
  );
  return {
    rule,
    leastCutoff: Math.max(GOOD_REACH * heatedSpeed(setting, seen, axis), accelerated),
    mostCoarseness: Math.min(
      GOOD_COARSENESS * Math.sqrt(Math.max(sound, 0.8)),
      isAlongMesh &&
        !(mesh.revolution && axis === 1) &&
        seen.isUneven &&
        (!hasWall || mesh.dimensions === 1)
        ? rays
        : Infinity,
    ),
    // In a thin gas, the molecules that graze a boundary carry much of the flow.
    leastPoints: () =>
      hasJump
        ? Math.min(
            mesh.revolution ? MOST_ROUND_POINTS[axis] : MOST_CHANNEL_POINTS[mesh.dimensions - 1],
            Math.max(14 + 16 / Math.sqrt(rarefaction), obliqueShare > 0 ? LEAST_OBLIQUE_POINTS : 0),
          )
        : 0,
  };
}

/** A 1D case needs a second velocity axis only if something in it moves along y. */
function countAxes({ settings, mesh, gas, initial }: Setting): number {
  let movesAlongY = [
    ...initialStatesOf(settings),
    ...boundariesOf(settings),
    ...solidBoundariesOf(settings),
  ].some(({ settings: part }) => 'velocity' in part && componentsOf(part.velocity)[1] !== 0);
  // The state may be an earlier result's, of which the case says nothing.
  forEachGasState(gas, initial, ({ uy, temperature }) => {
    movesAlongY ||= uy * uy > Number.EPSILON * temperature;
  });
  return movesAlongY || componentsOf(settings.force)[1] !== 0 ? 2 : mesh.dimensions;
}

export function chooseFirstGrid(setting: Setting, given: VelocitySettings): VelocityAxisSettings[] {
  const axes = countAxes(setting);
  for (const [name, value] of Object.entries(given)) {
    if (axes === 1 && isList(value)) {
      refuse(
        `velocity.${name}`,
        `expected one value, because nothing moves along y, got ${describeValue(value)}`,
      );
    }
  }
  const seen = survey(setting);
  const grid = Array.from({ length: axes }, (_, axis) =>
    sizeAxis(given, seen.states, axis, roomFor(setting, seen, given, axis, axes)),
  );
  const transverse =
    setting.gas.collision === 'boltzmann'
      ? [sizeAxis(given, seen.states, axes, transverseRoom(setting, seen))]
      : [];
  if (given.points !== undefined || seen.obliqueShare < MOSTLY || setting.mesh.revolution)
    return [...grid, ...transverse];
  const rarefaction = Math.max(THINNEST_PASSAGE, seen.rarefaction);
  const passage = { walls: seen.walls, thermal: seen.thermal, rarefaction };
  return [...avoidGrazing(grid, passage, setting.math), ...transverse];
}
