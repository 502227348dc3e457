// Copies into the kernels' memory the parts of a problem that never change.
import { CollisionKernel } from '../boltzmann/kernel.js';
import { usesSweeps } from '../case/defaults.js';
import { leastBulkViscosity } from '../gas/transport.js';
import { degreesOfFreedom } from '../gas/variables.js';
import * as layouts from '../generated/layouts.js';
import { basisAt, slopeAt, tensorProduct } from '../math/lagrange.js';
import type { Rule } from '../math/quadrature.js';
import { MappedMesh } from '../mesh/mapped-mesh.js';
import type { Mesh } from '../mesh/mesh.js';
import { advectionRate, diffusionRate } from '../mesh/spectra.js';
import type { Problem } from '../problem/problem.js';
import { addressesOf, type MemoryPlan } from '../runtime/memory.js';
import { accelerationEntries, accelerationRate, cutoffWeights } from '../velocity/acceleration.js';
import type { VelocityAxisSettings } from '../velocity/grid.js';
import {
  countLayers,
  distributionBytes,
  halfAxesOf,
  inEachLayer,
  layerBytes,
  nodeOffsets,
  quadrantBytes,
  velocitiesOf,
} from '../velocity/layout.js';
import type { Rings } from '../velocity/rings.js';
import type { GeometryTables } from './geometry.js';

// A steep front can reach a fluid cell before the indicator sees it, and would make f_CE mostly
// negative. Cells that the default threshold leaves fluid stay below a third of this.
const MOST_DEPARTURE = 0.3;
// In thermal speeds. The penalty is the rate at which a molecule this fast collides.
const COVERED_SPEED = 5;
const INDICATORS = {
  relative: layouts.Indicator.Relative,
  local: layouts.Indicator.Breakdown,
  'filbet-xiong': layouts.Indicator.Breakdown,
  realizability: layouts.Indicator.Realizability,
};
const COLLISIONS = {
  bgk: layouts.Collision.Bgk,
  'es-bgk': layouts.Collision.EsBgk,
  shakhov: layouts.Collision.Shakhov,
  boltzmann: layouts.Collision.Boltzmann,
};
/** Weights over a cell's nodes that average across an axis: its ends, its slope, and its nodes. */
function profileWeights(mesh: Mesh, axis: number): number[] {
  const { ends, nodes, slopeWeights } = mesh.axes[axis].basis;
  const across = mesh.axes[1 - axis].basis.weights;
  const along = [...ends, slopeWeights, ...nodes.map((node) => basisAt(nodes, node))];
  return along.flatMap((weights) =>
    axis === 0 ? tensorProduct(weights, across) : tensorProduct(across, weights),
  );
}

function placeBasis(plan: MemoryPlan, mesh: Mesh, axis: number, order: number): number {
  const { basis } = mesh.axes[axis];
  const across = mesh.axes[0].basis.nodes.length;
  return plan.struct(layouts.Basis, {
    nodes: basis.nodes.length,
    lines: mesh.nodes / basis.nodes.length,
    nodeStride: axis === 0 ? 1 : across,
    lineStride: axis === 0 ? across : 1,
    weights: plan.doubles(basis.weights).address,
    positions: plan.doubles(basis.nodes).address,
    slopeWeights: plan.doubles(basis.slopeWeights).address,
    ends: plan.doubles(basis.ends.flat()).address,
    volume: plan.doubles(basis.volume.flat()).address,
    slopes: plan.doubles(
      [...basis.nodes, -0.5, 0.5].flatMap((x) =>
        basis.nodes.map((_, l) => slopeAt(basis.nodes, l, x)),
      ),
    ).address,
    lift: plan.doubles(basis.lift.flat()).address,
    upwind: plan.doubles(basis.upwind.flat(2)).address,
    checks: plan.doubles(basis.checks.flat()).address,
    checkCount: basis.checks.length,
    profile: plan.doubles(profileWeights(mesh, axis)).address,
    advectionRate: advectionRate(basis.degree, order),
    diffusionRate: diffusionRate(basis.degree, order),
  }).address;
}

export function placeMesh(
  plan: MemoryPlan,
  mesh: Mesh,
  geometry: GeometryTables,
  order: number,
): number {
  const [centreX, centreY] = mesh.axes.map(({ basis }) => basisAt(basis.nodes, 0));
  return plan.struct(layouts.Mesh, {
    dimensions: mesh.dimensions,
    nodes: mesh.nodes,
    x: placeBasis(plan, mesh, 0, order),
    y: placeBasis(plan, mesh, 1, order),
    ...addressesOf(geometry),
    isMapped: Number(mesh instanceof MappedMesh),
    isRound: Number(mesh.revolution !== undefined),
    weightStride: mesh instanceof MappedMesh || mesh.revolution ? mesh.nodes : 0,
    firstInnerFace: mesh.boundaryFaces.length,
    centreWeights: plan.doubles(tensorProduct(centreX, centreY)).address,
    facePoints: mesh.facePoints,
  }).address;
}

function placeDerivative(plan: MemoryPlan, { grid, force }: Problem, axis: number): number {
  const isPushed = force && (force.dependsOnTime || force.largest[axis] > 0);
  if (!grid?.axes[axis] || !isPushed || (grid.rings && axis === 1))
    return plan.struct(layouts.VelocityDerivative).address;
  const entries = accelerationEntries(grid.axes[axis]);
  const offsets = nodeOffsets(grid);
  const lines = inEachLayer(grid, (layer) =>
    offsets[1 - axis].map((at) => at + layer * layerBytes(grid)),
  );
  return plan.struct(layouts.VelocityDerivative, {
    count: entries.length,
    targets: plan.addresses(entries.map(({ target }) => offsets[axis][target])).address,
    sources: plan.addresses(entries.map(({ source }) => offsets[axis][source])).address,
    weights: plan.doubles(entries.map(({ weight }) => weight)).address,
    targetNodes: plan.integers(entries.map(({ target }) => target)).address,
    sourceNodes: plan.integers(entries.map(({ source }) => source)).address,
    nodes: plan.addresses(offsets[axis]).address,
    ends: plan.doubles(cutoffWeights(grid.axes[axis])).address,
    norm: accelerationRate(grid.axes[axis]) / 2,
    lineCount: lines.length,
    lines: plan.addresses(lines).address,
  }).address;
}

function placeAxis(
  plan: MemoryPlan,
  { nodes, weights }: Rule,
  { rule, cutoff = 0, points = 0 }: Partial<VelocityAxisSettings> = {},
  forTransport = { derivative: 0, quadrantSpeeds: 0 },
): number {
  return plan.struct(layouts.VelocityAxis, {
    ...{ count: nodes.length, points, cutoff, ...forTransport },
    spacing: rule === 'uniform' ? (2 * cutoff) / points : 0,
    speeds: plan.doubles(nodes).address,
    weights: plan.doubles(weights).address,
    inverseWeights: plan.doubles(weights.map((weight) => (weight > 0 ? 1 / weight : 0))).address,
  }).address;
}

function placeRings(plan: MemoryPlan, { speeds, swirls, levels }: Rings): number {
  return plan.struct(layouts.Rings, {
    angles: levels.length / 2,
    speedCount: speeds.nodes.length,
    speeds: plan.doubles(speeds.nodes).address,
    swirls: plan.doubles(swirls).address,
    levels: plan.addresses(levels.map((level) => plan.struct(layouts.AngleLevel, level).address))
      .address,
  }).address;
}

export function placeVelocityGrid(plan: MemoryPlan, problem: Problem): number {
  const { grid } = problem;
  const halfAxes = halfAxesOf(grid);
  const rowSpeeds = inEachLayer(grid, () => halfAxes[1].nodes);
  const velocities = rowSpeeds.flatMap((y) => halfAxes[0].nodes.map((x) => [x, y]));
  const [x, y] = halfAxes.map((rule, axis) =>
    placeAxis(plan, rule, grid?.axes.at(axis), {
      derivative: placeDerivative(plan, problem, axis),
      quadrantSpeeds: plan.doubles(velocities.map((velocity) => velocity[axis])).address,
    }),
  );
  const axes = grid?.axes.length ?? 1;
  const bytes = distributionBytes(grid);
  return plan.struct(layouts.VelocityGrid, {
    axes,
    x,
    y,
    transverse: grid?.transverse ? placeAxis(plan, grid.transverse, grid.transverse) : 0,
    rings: grid?.rings ? placeRings(plan, grid.rings) : 0,
    isMolecular: Number(grid?.isMolecular ?? false),
    layers: countLayers(grid),
    rows: rowSpeeds.length,
    rowSpeeds: plan.doubles(rowSpeeds).address,
    bytes,
    layerBytes: layerBytes(grid),
    quadrantBytes: quadrantBytes(grid),
    velocities: plan.doubles(problem.mesh instanceof MappedMesh ? velocitiesOf(grid).flat() : [])
      .address,
  }).address;
}

export function placeTransport(plan: MemoryPlan, { gas, settings, math }: Problem): number {
  const isPenalised = gas.collision === 'boltzmann' && !usesSweeps(settings);
  return plan.struct(layouts.Transport, {
    viscosity: settings.model === 'euler' ? 0 : gas.viscosity,
    viscosityExponent: gas.viscosityExponent,
    mostDeparture:
      settings.model === 'hybrid' && settings.limiter !== 'none' ? MOST_DEPARTURE : Infinity,
    collision: COLLISIONS[gas.collision],
    prandtl: gas.prandtl,
    penalty: isPenalised
      ? new CollisionKernel(gas.viscosityExponent, math).ratesAt(COVERED_SPEED)[0]
      : 1,
    conductivityRatio: (degreesOfFreedom(gas) + 2) / 2 / gas.prandtl,
    bulkRatio: gas.bulkViscosity,
    exchange: gas.internalDegrees && leastBulkViscosity(gas) / gas.bulkViscosity,
  }).address;
}

export function placeIndicators(plan: MemoryPlan, { gas, regime, settings, mesh }: Problem) {
  const temperature = gas.constant * regime.temperature;
  const time =
    settings.hybrid?.indicator === 'filbet-xiong'
      ? (regime.epsilon * regime.length) / Math.sqrt(temperature)
      : 0;
  const meanGas = plan.struct(layouts.Gas);
  const indicators = plan.struct(layouts.Indicators, {
    kind: INDICATORS[settings.hybrid?.indicator ?? 'local'],
    density: regime.density,
    temperature,
    time,
    length: mesh.longestSide,
    meanGas: meanGas.address,
    ...{
      perDensity: 0,
      perVelocity: 0,
      perTemperature: 0,
      elapsed: 0,
      fluxError: 0,
      soundError: 0,
    },
  });
  return { indicators, meanGas };
}
