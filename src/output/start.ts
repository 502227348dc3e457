// What a later run needs of a result in order to start from it.
import { CONSERVED, primitiveOf } from '../gas/variables.js';
import { storeTessellation } from '../mesh/tessellation.js';
import { scalesOf, type Start } from '../problem/start.js';
import { plainOf } from './sampling.js';
import type { Result } from './types.js';

export function startOfResult(result: Result): Start {
  const { polynomials, data } = plainOf(result);
  const {
    geometry: { axes, tessellation },
    gas,
    nodal,
  } = polynomials;
  const states = new Float64Array(nodal.conserved.length);
  for (let at = 0; at < states.length; at += CONSERVED) {
    const { density, ux, uy, temperature } = primitiveOf(gas, nodal.conserved, at);
    if (density > 0) states.set([density * temperature, ux, uy, temperature / gas.constant], at);
  }
  const { case: input, time, converged } = data.summary;
  return {
    provenance: { name: input.name, time: input.steady ? undefined : time, converged },
    edges: axes.map(({ edges }) => edges),
    degrees: axes.map(({ basis }) => basis.degree),
    solids: data.solid,
    tessellation: tessellation && storeTessellation(tessellation),
    states,
    isSi: input.gas.species !== undefined,
    scales: scalesOf(polynomials),
  };
}
