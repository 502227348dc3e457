// At a front that the mesh does not resolve, DG makes the distribution negative. A sweep there adds
//
//   K |v| / h × (f − its mean along the axis)
//
// to the cell's equations. That conserves, is linear in f, and tends to the positive scheme of degree 0
// as K grows. K is a smooth function of how steep the state is, so the iteration has a proper fixed point,
// and the correction's matrix can include it. It is 0 unless the state changes by a large factor across a cell.
import { Domain } from '../domain';
import { CONSERVED_BYTES } from '../gas';
import { square } from '../math/pair';
import { NO_NEIGHBOUR, averageCell } from '../mesh';
import { Workspace } from '../workspace';
import { Steady } from './state';
import { NodeState, stateAt } from './unknowns';

const STEEP_RATIO: f64 = 3;
const STRENGTH: f64 = 3;
// Nodes lie inside their cell, so they span less than its change.
const NODE_STRETCH: f64 = 1.3;
const RELAXATION: f64 = 0.5;
const HELD_RELAXATION: f64 = 0.8;
const UNKNOWN_SCALE: f64 = 0.3;
// More would lose digits in the solve.
const MOST_FLATTENING: f64 = 300;
const MOST_LOGARITHM: f64 = 6;

/** The logarithm of the factor by which two states differ. A gap in velocity counts as the heat that it could make. */
function steepness(one: usize, other: usize, stretch: f64): f64 {
  const a = NodeState.at(one),
    b = NodeState.at(other);
  const pressure = a.logPressure - b.logPressure,
    temperature = a.logTemperature - b.logTemperature;
  const thermal =
    stretch *
    Math.max(Math.abs(pressure - temperature), Math.max(Math.abs(pressure), Math.abs(temperature)));
  const squares = stretch * stretch * (square(a.ux - b.ux) + square(a.uy - b.uy));
  if (squares < 1e-3) return thermal;
  return Math.max(
    thermal,
    Math.log(1 + (squares / 3) * Math.exp(-Math.min(a.logTemperature, b.logTemperature))),
  );
}

function flatteningFor(domain: Domain, work: Workspace, cell: i32, axis: i32): f64 {
  const mesh = domain.mesh;
  const basis = mesh.basis(axis);
  if (basis.nodes == 1 || domain.steady.isFreeFlight) return 0;
  const point = domain.steady.anderson.point;
  const own = work.point,
    beyond = work.point + CONSERVED_BYTES;
  let steepest: f64 = 0;
  averageCell(mesh, cell, own, stateAt(domain, point, cell));
  for (let side = 2 * axis; side < 2 * axis + 2; side++) {
    if (mesh.neighbour(cell, side) == NO_NEIGHBOUR) continue;
    averageCell(
      mesh,
      mesh.neighbour(cell, side),
      beyond,
      stateAt(domain, point, mesh.neighbour(cell, side)),
    );
    steepest = Math.max(steepest, steepness(own, beyond, 1));
  }
  for (let line = 0; line < basis.lines; line++) {
    const start = stateAt(domain, point, cell, line * basis.lineStride);
    for (let node = 1; node < basis.nodes; node++) {
      const other = start + <usize>(node * basis.nodeStride) * CONSERVED_BYTES;
      steepest = Math.max(steepest, steepness(start, other, NODE_STRETCH));
    }
  }
  if (steepest < 0.4) return 0;
  const ratio = Math.exp(Math.min(steepest, 20));
  const flattening = (STRENGTH * square(Math.max(0, ratio - STEEP_RATIO))) / ratio;
  return flattening / (1 + flattening / MOST_FLATTENING);
}

function offsetOfFlattening(steady: Steady, cell: i32, axis: i32): usize {
  return steady.flatteningsOffset + <usize>(2 * steady.ordinals[cell] + axis) * sizeof<f64>();
}

/** K flattens the state that it is found from, so it is an unknown too, which moves only part of the way in a sweep. */
export function updateFlattening(domain: Domain, work: Workspace, cell: i32): void {
  const steady = domain.steady;
  for (let axis = 0; axis < 2; axis++) {
    const at = offsetOfFlattening(steady, cell, axis);
    const old = load<f64>(steady.anderson.point + at) / UNKNOWN_SCALE;
    const wanted = flatteningFor(domain, work, cell, axis);
    const gap = (wanted > 0 ? Math.log1p(wanted) : 0) - old;
    const logarithm =
      old + (steady.holdsFlattening ? HELD_RELAXATION * Math.max(0, gap) : RELAXATION * gap);
    store<f64>(steady.anderson.image + at, UNKNOWN_SCALE * logarithm);
    steady.flattenings[2 * cell + axis] =
      logarithm > 0 ? Math.expm1(Math.min(logarithm, MOST_LOGARITHM)) : 0;
  }
}

/** The last resort, for a cell at a shock that will not settle. */
export function flattenFurther(steady: Steady, cell: i32): void {
  for (let axis = 0; axis < 2; axis++) {
    const at = steady.anderson.image + offsetOfFlattening(steady, cell, axis);
    store<f64>(at, UNKNOWN_SCALE * Math.min(MOST_LOGARITHM, load<f64>(at) / UNKNOWN_SCALE + 0.2));
  }
}
