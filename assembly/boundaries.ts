// What lies beyond each boundary face. Every kind is a rule for the molecules that come in.
import { BoundaryKind, BoundaryValue } from './boundary-table';
import { Domain } from './domain';
import { CONSERVED_BYTES, Conserved, Gas } from './gas';
import { NO_NEIGHBOUR } from './mesh';
import { Span } from './span';
import { emittedTemperature, isGivenHeat } from './wall-heat';

/** Of a side that has no neighbour. */
export function kindOf(domain: Domain, cell: i32, side: i32): BoundaryKind {
  return domain.boundaries.kinds[domain.mesh.face(cell, side)];
}

export function valuesAt(domain: Domain, cell: i32, side: i32, point: i32): Span<f64> {
  const index = domain.mesh.face(cell, side) * domain.mesh.facePoints + point;
  return domain.boundaries.values.from(index * BoundaryValue.Count);
}

/** The share of what arrives that is mirrored. */
export function mirroredShare(domain: Domain, cell: i32, side: i32, point: i32): f64 {
  const kind = kindOf(domain, cell, side);
  if (kind == BoundaryKind.Wall)
    return 1 - valuesAt(domain, cell, side, point)[BoundaryValue.Accommodation];
  return kind == BoundaryKind.Symmetry ? 1 : 0;
}

/** Sets `gas` to the state whose Maxwellian comes in at a point. */
export function describeEmission(domain: Domain, gas: Gas, cell: i32, side: i32, point: i32): void {
  const values = valuesAt(domain, cell, side, point);
  gas.setEquilibrium(
    values[BoundaryValue.Density],
    values[BoundaryValue.Ux],
    values[BoundaryValue.Uy],
    isGivenHeat(values) ? emittedTemperature(values) : values[BoundaryValue.Temperature],
  );
  if (kindOf(domain, cell, side) != BoundaryKind.Pressure) return;
  // The mean along the normal, because a polynomial that is fed its own trace grows without bound.
  const basis = domain.mesh.basis(side >> 1);
  const line = domain.conservedAt(cell, point * basis.lineStride);
  let mass: f64 = 0;
  for (let node = 0; node < basis.nodes; node++) {
    const inside = Conserved.at(line + <usize>(node * basis.nodeStride) * CONSERVED_BYTES);
    mass += basis.weights[node] * inside.mass;
    gas.ux += basis.weights[node] * inside.momentumX;
    gas.uy += basis.weights[node] * inside.momentumY;
  }
  gas.ux /= mass;
  gas.uy /= mass;
}

export function isMirror(domain: Domain, cell: i32, side: i32): bool {
  return (
    domain.mesh.neighbour(cell, side) == NO_NEIGHBOUR &&
    kindOf(domain, cell, side) == BoundaryKind.Symmetry
  );
}

export function isOutflow(domain: Domain, cell: i32, side: i32): bool {
  return (
    domain.mesh.neighbour(cell, side) == NO_NEIGHBOUR &&
    kindOf(domain, cell, side) == BoundaryKind.Outflow
  );
}

export function isWall(domain: Domain, cell: i32, side: i32): bool {
  return (
    domain.mesh.neighbour(cell, side) == NO_NEIGHBOUR &&
    kindOf(domain, cell, side) == BoundaryKind.Wall
  );
}

/** One pair of the conserved variables, as a mirror across an axis shows it. */
export function mirrored(values: v128, axis: i32, part: usize): v128 {
  if (axis == 0) return part == 0 ? f64x2.mul(values, f64x2(1, -1)) : values;
  return part == 0 ? values : f64x2.mul(values, f64x2(-1, 1));
}
