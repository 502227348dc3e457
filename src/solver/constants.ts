// Copies into the kernels' memory the parts of a problem that never change.
import type { Problem } from '../case/problem.js';
import * as layouts from '../generated/layouts.js';
import { basisAt, tensorProduct } from '../grid/basis.js';
import type { Mesh } from '../grid/mesh.js';
import type { Rule } from '../grid/quadrature.js';
import type { VelocityGrid } from '../grid/velocity.js';
import type { MemoryPlan } from '../runtime/memory.js';
import { advectionRate, diffusionRate } from './stability.js';

export const PAIR_BYTES = 16;
/** Stands in for an axis that the grid does not have. */
const AT_REST: Rule = { nodes: [0], weights: [1] };

function placeBasis(plan: MemoryPlan, mesh: Mesh, axis: number): number {
  const { basis } = mesh.axes[axis];
  const across = mesh.axes[0].basis.nodes.length;
  return plan.struct(layouts.Basis, {
    nodes: basis.nodes.length,
    lines: mesh.nodes / basis.nodes.length,
    nodeStride: axis === 0 ? 1 : across,
    lineStride: axis === 0 ? across : 1,
    weights: plan.doubles(basis.weights).address,
    ends: plan.doubles(basis.ends.flat()).address,
    volume: plan.doubles(basis.volume.flat()).address,
    lift: plan.doubles(basis.lift.flat()).address,
    upwind: plan.doubles(basis.upwind.flat(2)).address,
    advectionRate: advectionRate(basis.degree),
    diffusionRate: diffusionRate(basis.degree),
  }).address;
}

export function placeMesh(plan: MemoryPlan, mesh: Mesh): number {
  const [centreX, centreY] = mesh.axes.map(({ basis }) => basisAt(basis.nodes, 0));
  const inverseWidths = new Float64Array(2 * mesh.cells).map(
    (_, at) => 1 / mesh.width(at >> 1, at & 1),
  );
  return plan.struct(layouts.Mesh, {
    dimensions: mesh.dimensions,
    nodes: mesh.nodes,
    x: placeBasis(plan, mesh, 0),
    y: placeBasis(plan, mesh, 1),
    nodeWeights: plan.doubles(mesh.nodeWeights).address,
    centreWeights: plan.doubles(tensorProduct(centreX, centreY)).address,
    inverseWidths: plan.doubles(inverseWidths).address,
    neighbours: plan.integers(mesh.neighbours).address,
    faces: plan.integers(mesh.faces).address,
    facePoints: mesh.facePoints,
  }).address;
}

/** The positive halves of the two axes. */
export function halfAxesOf(grid: VelocityGrid | undefined): [Rule, Rule] {
  return [grid?.axes[0] ?? AT_REST, grid?.axes.at(1) ?? AT_REST];
}

export function distributionBytes(grid: VelocityGrid | undefined): number {
  return grid ? grid.axes.reduce((bytes, { points }) => bytes * points, PAIR_BYTES) : 0;
}

export function placeVelocityGrid(plan: MemoryPlan, grid: VelocityGrid | undefined): number {
  const [x, y] = halfAxesOf(grid).map(
    ({ nodes, weights }) =>
      plan.struct(layouts.VelocityAxis, {
        count: nodes.length,
        speeds: plan.doubles(nodes).address,
        weights: plan.doubles(weights).address,
        inverseWeights: plan.doubles(weights.map((weight) => 1 / weight)).address,
      }).address,
  );
  const axes = grid?.axes.length ?? 1;
  const bytes = distributionBytes(grid);
  return plan.struct(layouts.VelocityGrid, { axes, x, y, bytes, quadrantBytes: bytes / (2 * axes) })
    .address;
}

export function placeTransport(plan: MemoryPlan, { gas, settings }: Problem): number {
  return plan.struct(layouts.Transport, {
    viscosity: settings.model === 'euler' ? 0 : gas.viscosity,
    viscosityExponent: gas.viscosityExponent,
    conductivityRatio: 2.5 / gas.prandtl,
  }).address;
}
