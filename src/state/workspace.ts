// One thread's scratch memory.
import * as layouts from '../generated/layouts.js';
import type { Rule } from '../math/quadrature.js';
import { SIDES } from '../mesh/mesh.js';
import type { Problem } from '../problem/problem.js';
import type { MemoryPlan, Struct } from '../runtime/memory.js';
import { PAIR_BYTES, distributionBytes, halfAxesOf } from '../velocity/layout.js';

export interface Workspace {
  state: Struct<typeof layouts.Workspace>;
  failedGas: Struct<typeof layouts.Gas>;
}

const POLYNOMIALS = 4;
/** On one line, beside its nodes. */
const MOST_CHECKS = 3;
/** The most that assembly/limiters/shock.ts gathers. */
const LIMITER_ROWS = 15;

function placeGaussian(plan: MemoryPlan, { nodes }: Rule): number {
  // The leading ones are the factor of an axis that the grid does not have; a fit overwrites them.
  const values = new Float64Array(2 * POLYNOMIALS * nodes.length).fill(1, 0, 2);
  return plan.struct(layouts.Gaussian, {
    count: nodes.length,
    skewness: 0,
    kurtosis: 0,
    ...{ sum0: 0, sum1: 0, sum2: 0, sum3: 0, sum4: 0 },
    peculiar: plan.reserve(nodes.length * PAIR_BYTES),
    values: plan.doubles(values).address,
  }).address;
}

function placeLine(plan: MemoryPlan, { nodes }: Rule): number {
  return plan.struct(layouts.Line, {
    count: nodes.length,
    weights: plan.doubles(nodes.length * nodes.length).address,
    ...{
      stride: 0,
      nodes: 0,
      base: 0,
      out: 0,
      incoming: 0,
      isNeighbour: 0,
      outgoing: 0,
      speeds: 0,
      end: 0,
    },
  }).address;
}

export function placeWorkspace(plan: MemoryPlan, { mesh, grid }: Problem): Workspace {
  const bytes = distributionBytes(grid);
  const [alongX, alongY] = halfAxesOf(grid).map((axis) => placeGaussian(plan, axis));
  const failedGas = plan.struct(layouts.Gas);
  const state = plan.struct(layouts.Workspace, {
    failure: layouts.Failure.None,
    failedItem: 0,
    failedGas: failedGas.address,
    gas: plan.reserve(layouts.Gas.bytes),
    alongX,
    alongY,
    terms: plan.reserve(POLYNOMIALS * POLYNOMIALS * PAIR_BYTES),
    axisSums: plan.reserve(POLYNOMIALS * POLYNOMIALS * PAIR_BYTES),
    transported: plan.reserve(mesh.nodes * bytes),
    departure: plan.reserve(bytes),
    faces: plan.addresses(
      Array.from({ length: SIDES }, () => plan.reserve(mesh.facePoints * bytes)),
    ).address,
    incoming: plan.addresses(SIDES).address,
    incomingCells: 0,
    lines: plan.addresses(mesh.axes.map(({ basis }) => placeLine(plan, basis))).address,
    moments: plan.reserve(POLYNOMIALS * POLYNOMIALS * PAIR_BYTES),
    updated: plan.reserve(mesh.nodes * layouts.Conserved.bytes),
    fluxes: plan.reserve(2 * mesh.nodes * layouts.Conserved.bytes),
    collisionRates: plan.doubles(mesh.nodes).address,
    matrix: plan.reserve(mesh.nodes * mesh.nodes * halfAxesOf(grid)[0].nodes.length * PAIR_BYTES),
    checks: plan.reserve(
      Math.max(LIMITER_ROWS, mesh.nodes + 2 * mesh.facePoints * MOST_CHECKS) *
        layouts.Conserved.bytes,
    ),
    point: plan.reserve(3 * layouts.Conserved.bytes),
  });
  return { state, failedGas };
}
