// A result is plain data, which can go from one thread to another, plus a function to sample it.
import type { Gas } from '../gas/transport.js';
import type { Geometry } from '../mesh/mesh.js';
import { findPoint } from '../mesh/points.js';
import { sampleCell, type Nodal } from './sample.js';
import type { Result } from './types.js';

interface Polynomials {
  geometry: Geometry;
  gas: Gas;
  nodal: Nodal;
}

export interface PlainResult {
  data: Omit<Result, 'sample'>;
  polynomials: Polynomials;
}

const plains = new WeakMap<Result, PlainResult>();

export function resultOf(plain: PlainResult): Result {
  const { geometry, gas, nodal } = plain.polynomials;
  const result: Result = {
    ...plain.data,
    sample(...point) {
      const { cell, weights } = findPoint(geometry, point);
      return sampleCell(gas, nodal, cell, weights);
    },
  };
  plains.set(result, plain);
  return result;
}

export function plainOf(result: Result): PlainResult {
  const plain = plains.get(result);
  if (!plain) throw new Error('this result was not made by a simulation');
  return plain;
}
