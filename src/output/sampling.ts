// A result is plain data, which can go from one thread to another, plus a function to sample it.
import type { Gas } from '../gas/transport.js';
import type { Geometry } from '../mesh/mesh.js';
import { findPoint } from '../mesh/points.js';
import type { Problem } from '../problem/problem.js';
import { seriesOf } from './columns.js';
import { sampleCell, type Nodal } from './sample.js';
import type { Result, Series } from './types.js';

interface Polynomials {
  geometry: Geometry;
  gas: Gas;
  nodal: Nodal;
  typical: Problem['typical'];
}

export interface PlainResult {
  data: Omit<Result, 'sample' | 'series'>;
  /** The recorder's, which may go on beyond this result's time. */
  rows: readonly Float64Array[];
  polynomials: Polynomials;
}

// A key on the function to sample it, so that a copy of a result keeps it, and every bundle finds it.
const PLAIN = Symbol.for('knudsen.plain');

export function resultOf(plain: PlainResult): Result {
  const { geometry, gas, nodal } = plain.polynomials;
  let series: Series | undefined;
  const result: Result = {
    ...plain.data,
    // Made when it is first read, since a copy in every output would take the square of their count.
    get series() {
      return (series ??= seriesOf(plain.rows, plain.data.summary));
    },
    sample(...point) {
      const { cell, weights } = findPoint(geometry, point);
      return sampleCell(gas, nodal, cell, weights);
    },
  };
  Object.assign(result.sample, { [PLAIN]: plain });
  return result;
}

const findPlain = (value: unknown): PlainResult | undefined =>
  (value as { sample?: { [PLAIN]?: PlainResult } } | null)?.sample?.[PLAIN];

export const isResult = (value: unknown): boolean => findPlain(value) !== undefined;

export function plainOf(result: Result): PlainResult {
  const plain = findPlain(result);
  if (!plain) throw new Error('this result was not made by a simulation');
  return plain;
}
