// What the host says of each boundary face.
import { Span } from './span';

export enum BoundaryKind {
  /** The gas inside goes on: what comes in is the cell's own mean along the normal. */
  Outflow,
  /** The mirror image of what leaves. */
  Symmetry,
  /** A share is mirrored. The rest is the wall's Maxwellian, scaled so that no mass crosses the wall as it moves. */
  Wall,
  /** The Maxwellian of the given state. */
  Reservoir,
  /** The same, but moving with the gas inside. */
  Pressure,
  /** Nothing. */
  Vacuum,
}

export enum BoundaryValue {
  Density,
  Ux,
  Uy,
  Temperature,
  Accommodation,
  /** Of a wall that vibrates: its speed away from the gas. */
  Receding,
  /** Out of the gas, or NaN at a wall whose temperature is given. */
  HeatFlux,
  /** What that flux makes it. The kernels write this. */
  FoundTemperature,
  Count,
}

@unmanaged
export class Boundaries {
  /** [face] */
  kinds: Span<BoundaryKind>;
  /** [face][point][BoundaryValue] */
  values: Span<f64>;
}
