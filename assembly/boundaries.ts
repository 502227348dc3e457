// What lies beyond each boundary face. Every kind is a rule for the molecules that come in.
import { Gas } from './gas';
import { Span } from './span';

export enum BoundaryKind {
  /** The gas inside goes on: what comes in is the cell's own mean along the normal. */
  Outflow,
  /** The Maxwellian of the given state, scaled so that no mass crosses. */
  Wall,
  /** The Maxwellian of the given state. */
  Reservoir,
}

export enum BoundaryValue {
  Density,
  Ux,
  Uy,
  Temperature,
  Count,
}

@unmanaged
export class Boundaries {
  /** [face] */
  kinds: Span<BoundaryKind>;
  /** [face][point][BoundaryValue] */
  values: Span<f64>;
  facePoints: i32;

  /** Sets `gas` to the state whose Maxwellian comes in at a point. */
  emit(gas: Gas, face: i32, point: i32): void {
    const values = this.values.from((face * this.facePoints + point) * BoundaryValue.Count);
    gas.setEquilibrium(
      values[BoundaryValue.Density],
      values[BoundaryValue.Ux],
      values[BoundaryValue.Uy],
      values[BoundaryValue.Temperature],
    );
  }
}
