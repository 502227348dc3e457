// Carries a flow to another mesh, degree and velocity grid, as the start of a run there.
import {
  CONSERVED,
  type Molecules,
  conservedOf,
  primitiveOf,
  weightedState,
} from '../gas/variables.js';
import { Memory } from '../generated/layouts.js';
import { type Interpolation, interpolationBetween } from '../mesh/interpolation.js';
import { SIDES } from '../mesh/mesh.js';
import type { Problem } from '../problem/problem.js';
import { Fetch } from '../ranks/fetch.js';
import { gatherConserved } from '../ranks/gather.js';
import type { Subdomain } from '../ranks/subdomain.js';
import { DOUBLE_BYTES } from '../runtime/memory.js';
import type { SweepLayout } from '../state/sweep-layout.js';
import { type Unknowns, countTargetMoments, remainderStride } from '../state/unknowns.js';
import { type VelocityGrid, isSameGrid } from '../velocity/grid.js';
import { distributionBytes } from '../velocity/layout.js';
import { type Resample, createResampler } from '../velocity/resample.js';

/** A polynomial that is gas at its own nodes need not be so between them. */
function flattenUnphysical(
  gas: Molecules,
  interpolation: Interpolation,
  values: Float64Array,
  old: Float64Array,
): void {
  const { from, to } = interpolation;
  for (const cell of to.gasCells) {
    const start = cell * to.nodes * CONSERVED;
    const isGas = to.weightsOf(cell).every((_, node) => {
      const { density, temperature } = primitiveOf(gas, values, start + node * CONSERVED);
      return density > 0 && temperature > 0;
    });
    if (isGas) continue;
    const mean = weightedState(
      gas,
      old,
      interpolation.sourceOf(cell) * from.nodes * CONSERVED,
      from.weightsOf(interpolation.sourceOf(cell)),
    );
    for (let node = 0; node < to.nodes; node++)
      values.set(conservedOf(gas, mean), start + node * CONSERVED);
  }
}

/** The first rank has the whole of the old flow, and tells the others. */
function carryConserved(old: Subdomain, flow: Subdomain, interpolation: Interpolation): void {
  const { mesh } = flow.problem;
  const values = new Float64Array(mesh.cells * mesh.nodes * CONSERVED);
  const conserved = gatherConserved(old);
  if (conserved) {
    interpolation.apply(values, conserved, CONSERVED);
    flattenUnphysical(flow.problem.gas, interpolation, values, conserved);
  }
  flow.ranks.communicator?.reduce(values, 'sum');
  flow.setConserved(values);
}

/** A flow that is swept, with the unknowns of its next sweep. */
interface Swept {
  problem: Problem;
  layout: SweepLayout;
  unknowns: Unknowns;
  values: Float64Array;
  remainders: Float32Array;
}

/** Each problem has its own units of density and speed. */
function convertStates(old: Swept, { layout, unknowns, values, problem: { math } }: Swept): void {
  const speedRatio = old.layout.struct.speed / layout.struct.speed;
  const heat = 2 * math.log(speedRatio);
  const pressure = heat + math.log(old.layout.struct.density / layout.struct.density);
  for (let at = 0; at < unknowns.cells.length * unknowns.sections.states.stride; at += CONSERVED) {
    values[at] += pressure;
    values[at + 1] *= speedRatio;
    values[at + 2] *= speedRatio;
    values[at + 3] += heat;
  }
}

function carryCuts(old: Swept, now: Swept, interpolation: Interpolation, resample: Resample): void {
  const oldCuts = new Map(
    old.layout.cuts.map((cut, index) => [
      cut.cell * SIDES + cut.side,
      { ...cut, start: old.unknowns.cutStarts[index] },
    ]),
  );
  for (const index of now.layout.cutList.listed) {
    const { cell, side, memory, length } = now.layout.cuts[index];
    const points = now.problem.mesh.faceBasis(side).nodes.length;
    for (let point = 0; point < points && length > 0; point++) {
      const { source, side: oldSide, weights } = interpolation.alongSide(cell, side, point);
      const cut = oldCuts.get(source * SIDES + oldSide);
      if (cut?.memory !== memory) continue;
      const size = cut.length / weights.length;
      const excess = new Float64Array(size);
      for (const [other, weight] of weights.entries())
        for (let at = 0; at < size; at++)
          excess[at] += weight * old.values[cut.start + other * size + at];
      now.values.set(
        memory === Memory.Mass ? excess : resample(excess),
        now.unknowns.cutStarts[index] + (point * length) / points,
      );
    }
  }
}

/** Node by node, because in double precision they might not all fit. */
function resampleRemainders(
  { problem, remainders: values }: Swept,
  grid: VelocityGrid,
): Float32Array {
  if (!problem.grid || isSameGrid(problem.grid, grid)) return values;
  const resample = createResampler(problem.grid, grid, 1);
  const [oldLength, length] = [problem.grid, grid].map(
    (each) => distributionBytes(each) / DOUBLE_BYTES,
  );
  const out = new Float32Array((values.length / oldLength) * length);
  for (let old = 0, at = 0; old < values.length; old += oldLength, at += length)
    out.set(resample(Float64Array.from(values.subarray(old, old + oldLength))), at);
  return out;
}

/** All that assembly/steady/unknowns.ts lists, so that the first sweep differs only by the change of discretisation. */
function carryUnknowns(old: Swept, now: Swept, interpolation: Interpolation): void {
  const { grid, gas, force } = now.problem;
  const [before, after] = [old.unknowns.sections, now.unknowns.sections];
  const selection = {
    cells: now.unknowns.cells,
    from: old.unknowns.ordinals,
    to: now.unknowns.ordinals,
  };
  interpolation.apply(now.values, old.values, CONSERVED, selection);
  convertStates(old, now);
  interpolation.apply(
    now.values.subarray(after.moments.start),
    old.values.subarray(before.moments.start),
    countTargetMoments(gas),
    selection,
  );
  for (const [ordinal, cell] of selection.cells.entries()) {
    const source = before.flattenings.start + 2 * selection.from[interpolation.sourceOf(cell)];
    now.values.set(old.values.subarray(source, source + 2), after.flattenings.start + 2 * ordinal);
  }
  if (!grid || !old.problem.grid) return;
  // A distribution's unit among the unknowns falls with the root of its length.
  const resample = createResampler(
    old.problem.grid,
    grid,
    Math.sqrt(distributionBytes(grid) / distributionBytes(old.problem.grid)),
  );
  carryCuts(old, now, interpolation, resample);
  const length = distributionBytes(grid) / DOUBLE_BYTES;
  if (grid.transverse)
    interpolation.apply(now.remainders, resampleRemainders(old, grid), length, selection);
  if (!force) return;
  const departures = resample(old.values.subarray(before.departures.start));
  interpolation.apply(now.values.subarray(after.departures.start), departures, length, selection);
}

/** Between two flows of one case. Sweeps get all their unknowns; marching gets the conserved variables. */
export function carry(old: Subdomain, flow: Subdomain): void {
  const interpolation = interpolationBetween(old.problem.mesh, flow.problem.mesh);
  const [before, after] = [old.storage.steady, flow.storage.steady];
  if (!before || !after) {
    carryConserved(old, flow, interpolation);
    return;
  }
  const fetch = new Fetch(
    old,
    before,
    () => new Set([...flow.part.own].flatMap((cell) => interpolation.sourcesOf(cell))),
  );
  carryUnknowns(
    {
      problem: old.problem,
      layout: before,
      unknowns: fetch.unknowns,
      values: fetch.vectors(before.anderson.next.values),
      remainders: fetch.cells(before.remainders.values, remainderStride(old.problem)),
    },
    {
      problem: flow.problem,
      layout: after,
      unknowns: after.unknowns,
      values: after.anderson.next.values,
      remainders: after.remainders.values,
    },
    interpolation,
  );
}
