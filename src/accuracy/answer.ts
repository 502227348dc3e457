// The numbers that get an error bar, as two vectors, so that two runs can be subtracted.
import type { Observation } from '../engine/observe.js';
import { CONSERVED, primitiveOf, type Primitive } from '../gas/variables.js';
import type { Interpolation } from '../mesh/interpolation.js';
import { readingsOf } from '../output/series.js';
import type { Summary } from '../output/types.js';
import type { Problem } from '../problem/problem.js';

export interface Answer {
  /** Every number of the summary's `boundaries` and then of its `sections`, in order. */
  loads: Float64Array;
  /** [cell of the mesh that is being judged]: density, ux, uy and RT. */
  fields: Float64Array;
}

export type Measured = Pick<Summary, 'boundaries' | 'sections'>;
type Entry = Record<string, number | number[]>;

export interface Load {
  boundary: string;
  name: string;
  /** Of a vector. */
  axis?: number;
  value: number;
}

export function listLoads(named: Measured[keyof Measured]): Load[] {
  return Object.entries(named as Record<string, Entry>).flatMap(([boundary, entry]) =>
    Object.entries(entry).flatMap(([name, value]): Load[] =>
      typeof value === 'number'
        ? [{ boundary, name, value }]
        : value.map((each, axis) => ({ boundary, name, axis, value: each })),
    ),
  );
}

/** The same shape, with other numbers in the order of an answer's loads. */
export function withLoads({ boundaries, sections }: Measured, values: ArrayLike<number>): Measured {
  let at = 0;
  return JSON.parse(JSON.stringify({ boundaries, sections }), (_, value: unknown) =>
    typeof value === 'number' ? values[at++] : value,
  ) as Measured;
}

/** Of a run whose mesh is the judged one, or a refinement of it. */
export function answerOf(
  problem: Problem,
  observation: Observation,
  interpolation: Interpolation,
): Answer {
  const { from, to } = interpolation;
  const fields = new Float64Array(from.cells * CONSERVED);
  const { conserved } = observation;
  for (const cell of to.gasCells) {
    const source = interpolation.sourceOf(cell);
    const share = to.volume(cell) / from.volume(source);
    for (let node = 0, at = cell * to.nodes * CONSERVED; node < to.nodes; node++)
      for (let part = 0; part < CONSERVED; part++)
        fields[source * CONSERVED + part] += share * to.weightsOf(cell)[node] * conserved[at++];
  }
  for (const cell of from.gasCells)
    fields.set(valuesOf(primitiveOf(problem.gas, fields, cell * CONSERVED)), cell * CONSERVED);
  const { boundaries, sections } = readingsOf(problem, observation);
  const loads = [boundaries, sections].flatMap(listLoads);
  return { fields, loads: Float64Array.from(loads, ({ value }) => value) };
}

/** one − share × other */
export function subtract(one: Answer, other: Answer, share = 1): Answer {
  return {
    loads: one.loads.map((value, at) => value - share * other.loads[at]),
    fields: one.fields.map((value, at) => value - share * other.fields[at]),
  };
}

export function valuesOf({ density, ux, uy, temperature }: Primitive): number[] {
  return [density, ux, uy, temperature];
}
