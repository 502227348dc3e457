// One thread's scratch memory.
import * as layouts from '../generated/layouts.js';
import { usesSweeps } from '../case/defaults.js';
import { CONSERVED, degreesOfFreedom } from '../gas/variables.js';
import type { Rule } from '../math/quadrature.js';
import { SIDES } from '../mesh/mesh.js';
import type { Problem } from '../problem/problem.js';
import { DOUBLE_BYTES, type MemoryPlan, type Struct } from '../runtime/memory.js';
import {
  PAIR_BYTES,
  TERMS_BYTES,
  countLayers,
  distributionBytes,
  halfAxesOf,
} from '../velocity/layout.js';
import { placeBoxRoom } from './box.js';
import { gasIndex } from './gas-values.js';

export interface Workspace {
  state: Struct<typeof layouts.Workspace>;
  failedGas: Struct<typeof layouts.Gas>;
}

const POLYNOMIALS = 4;
/** As in assembly/steady/solve.ts. */
const OPERATOR_LENGTH = 30;
/** As in assembly/mapped/solve.ts. */
const BATCH = 8;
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
    coldness: 0,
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

/** The largest of a cell's equations for a row of velocities, two blocks of the correction, and a force's matrix. */
function matrixBytes({ mesh, grid, force }: Problem): number {
  const size = CONSERVED * Math.max(4, mesh.nodes);
  const points = force && grid ? 2 + Math.max(...grid.axes.map((axis) => axis.points)) : 0;
  return Math.max(
    mesh.nodes * mesh.nodes * halfAxesOf(grid)[0].nodes.length * PAIR_BYTES,
    mesh.nodes * (mesh.nodes + 2) * 2 * BATCH * PAIR_BYTES,
    2 * size * size * DOUBLE_BYTES,
    points * points * DOUBLE_BYTES + (force ? 2 * distributionBytes(grid) : 0),
  );
}

function placeGas(plan: MemoryPlan, { gas }: Problem): number {
  const values = new Float64Array(layouts.Gas.bytes / DOUBLE_BYTES);
  values[gasIndex('degrees')] = degreesOfFreedom(gas);
  values[gasIndex('perDegree')] = 1 / degreesOfFreedom(gas);
  return plan.doubles(values).address;
}

export function placeWorkspace(plan: MemoryPlan, problem: Problem, front: number): Workspace {
  const { mesh, grid } = problem;
  const bytes = distributionBytes(grid);
  const [alongX, alongY] = halfAxesOf(grid).map((axis) => placeGaussian(plan, axis));
  const failedGas = plan.struct(layouts.Gas);
  const state = plan.struct(layouts.Workspace, {
    failure: layouts.Failure.None,
    failedItem: 0,
    failedGas: failedGas.address,
    gas: placeGas(plan, problem),
    alongX,
    alongY,
    terms: plan.reserve(TERMS_BYTES),
    layerTerms: plan.reserve(POLYNOMIALS * POLYNOMIALS * PAIR_BYTES),
    shape: plan.struct(layouts.TransverseShape, {
      temperature: NaN,
      shares: plan.reserve(2 * countLayers(grid) * PAIR_BYTES),
    }).address,
    boxRoom: placeBoxRoom(plan, problem),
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
    operators: plan.doubles(2 * OPERATOR_LENGTH).address,
    facePoint: plan.reserve(layouts.FacePoint.bytes),
    matrix: plan.reserve(usesSweeps(problem.settings) ? matrixBytes(problem) : 0),
    front,
    checks: plan.reserve(
      Math.max(LIMITER_ROWS, mesh.nodes + 2 * mesh.facePoints * MOST_CHECKS) *
        layouts.Conserved.bytes,
    ),
    point: plan.reserve(3 * layouts.Conserved.bytes),
  });
  return { state, failedGas };
}
