// The Boltzmann operator's tables and scratch memory. assembly/boltzmann/box.ts describes them.
import { CollisionKernel } from '../boltzmann/kernel.js';
import {
  analysis,
  momentWeights,
  ringAnalysis,
  ringsToPlane,
  synthesis,
  type Matrix,
} from '../boltzmann/matrices.js';
import { sizeOfBox, trustAt } from '../boltzmann/resolution.js';
import { Spectrum, type Term } from '../boltzmann/terms.js';
import * as layouts from '../generated/layouts.js';
import { bessel, besselZeros } from '../math/bessel.js';
import type { Problem } from '../problem/problem.js';
import type { MemoryPlan } from '../runtime/memory.js';
import { PAIR_BYTES, distributionBytes, halfAxesOf } from '../velocity/layout.js';

const QUAD_BYTES = 16;
// Straight pieces of these lengths are right to 1e-5 and 1e-4.
const [BESSEL_STEP, RATE_STEP] = [1 / 128, 1 / 16];
const FASTEST_TABLED = 32;
// Less would be subnormal after a few products.
const LEAST_COEFFICIENT = 1e-12;

function placeMatrix(plan: MemoryPlan, matrix: Matrix): number {
  const entries = plan.singles(matrix.flat(2)).address;
  return plan.struct(layouts.Matrix, { rows: matrix.length, columns: matrix[0].length, entries })
    .address;
}

function placeTable(
  plan: MemoryPlan,
  of: (x: number) => number[],
  step: number,
  end: number,
): number {
  const rows = Array.from({ length: Math.ceil(end / step) + 1 }, (_, at) => of(at * step));
  const pieces = rows
    .slice(1)
    .flatMap((row, at) =>
      rows[at].flatMap((value, index) => [
        value - at * (row[index] - value),
        (row[index] - value) / step,
      ]),
    );
  return plan.struct(layouts.Table, {
    perStep: 1 / step,
    last: rows.length - 2,
    pieces: plan.doubles(pieces).address,
    pieceBytes: rows[0].length * PAIR_BYTES,
  }).address;
}

function placeTerm(plan: MemoryPlan, term: Term, count: number, { math }: Problem): number {
  const [line, disc] = (['line', 'disc'] as const).map((name) => {
    const { length } = term[0][name];
    const multipliers = new Float32Array(2 * length).map((_, at) => term[at & 1][name][at >> 1]);
    return plan.struct(layouts.Factor, {
      multipliers: plan.singles(multipliers).address,
      ofMaxwellian: plan.reserve(length * QUAD_BYTES),
    }).address;
  });
  const syntheses = [2, 1, 0].map(
    (axis) => plan.singles(synthesis(term, axis, count, math).flat(2)).address,
  );
  return plan.struct(layouts.Term, { line, disc, syntheses: plan.addresses(syntheses).address })
    .address;
}

/** 0 for a collision model. */
export function placeBox(plan: MemoryPlan, problem: Problem): number {
  const { grid, resolution, gas, math } = problem;
  if (!grid || !resolution) return 0;
  const isPlanar = grid.axes.length === 2;
  const kernel = new CollisionKernel(gas.viscosityExponent, math);
  const spectrum = new Spectrum(resolution.modes, kernel);
  const { count, waves } = spectrum;
  const { halfWidth } = sizeOfBox(resolution.modes);
  const terms = spectrum.termsFor(resolution, grid.axes.length, math);
  const maxwellian = waves.flatMap(([x, y, z]) => {
    const value = math.exp(-(x * x + y * y + z * z) / 2);
    return value < LEAST_COEFFICIENT ? [0, 0, 0, 0] : [value, isPlanar ? 0 : value, 0, 0];
  });
  const across = isPlanar
    ? [2, 1].map((axis) => analysis(axis, count, math))
    : [ringAnalysis(count)];
  const waveNumbers = isPlanar
    ? waves.slice(0, count).map(([x]) => x)
    : besselZeros(count).map((zero) => zero / halfWidth);
  return plan.struct(layouts.Box, {
    count,
    halfWidth,
    terms: plan.addresses(terms.map((term) => placeTerm(plan, term, count, problem))).address,
    termCount: terms.length,
    maxwellian: plan.singles(maxwellian).address,
    analyses: plan.addresses(
      [...across, analysis(0, count, math)].map((each) => placeMatrix(plan, each)),
    ).address,
    waveNumbers: plan.doubles(waveNumbers).address,
    ringsToPlane: isPlanar ? 0 : placeMatrix(plan, ringsToPlane(count)),
    bessel: isPlanar ? 0 : placeTable(plan, (x) => [bessel(x)[0]], BESSEL_STEP, Math.PI * count),
    rates: placeTable(
      plan,
      (speed) => [...kernel.ratesAt(speed), trustAt(speed, resolution.modes)],
      RATE_STEP,
      FASTEST_TABLED,
    ),
    momentWeights: plan.singles(momentWeights(resolution.modes, isPlanar)).address,
  }).address;
}

/** As it starts, it is that of an axis which the grid lacks: one node, which takes one of the two lanes. */
function placeBridge(plan: MemoryPlan, waves: number, nodes: number): number {
  const quads = (count: number, first: readonly number[]): number =>
    plan.singles(new Float32Array(4 * count).map((_, at) => first.at(at) ?? 0)).address;
  const ones = [1, 1, 1, 1];
  return plan.struct(layouts.Bridge, {
    waves: plan.struct(layouts.Matrix, {
      rows: waves,
      columns: nodes,
      entries: quads(waves * nodes, ones),
    }).address,
    windows: quads(nodes, [1, 0, 1, 0]),
    weights: quads(nodes, ones),
    phases: quads(2 * waves, ones),
  }).address;
}

/** For one thread. */
export function placeBoxRoom(plan: MemoryPlan, { grid, resolution }: Problem): number {
  if (!grid?.transverse || !resolution) return 0;
  const count = resolution.modes / 2;
  const nodes = [...halfAxesOf(grid), grid.transverse].map((axis) => axis.nodes.length);
  const bridges = nodes.map((length, axis) =>
    placeBridge(plan, axis === 1 && grid.axes.length === 1 ? 1 : count, length),
  );
  const bytes = nodes.reduce((product, length) => product * Math.max(length, count), QUAD_BYTES);
  const [spectrum, spare, line, disc, sum, squares] = Array.from({ length: 6 }, () =>
    plan.reserve(bytes),
  );
  return plan.struct(layouts.BoxRoom, {
    ...{ spectrum, spare, line, disc, sum, squares },
    wanted: plan.reserve(layouts.Gas.bytes),
    bridges: plan.addresses(bridges).address,
    remainder: plan.reserve(distributionBytes(grid)),
    lossRates: plan.reserve(distributionBytes(grid)),
  }).address;
}
