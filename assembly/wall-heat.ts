// A wall that is given its heat flux takes, at each point, the temperature at which it absorbs that much.
// Fluxes here are outwards, and energies are in the wall's frame.
import { BoundaryValue } from './boundary-table';
import { Span } from './span';

/** The first guess is exact for a wall at rest, but for the velocity grid's quadrature. */
export const MOST_WALL_TRIES = 8;
// Of the gas's usual temperature. The host stops a run whose wall would have to be colder.
const COLDEST: f64 = 1e-3;

export function isGivenHeat(values: Span<f64>): bool {
  return !isNaN(values[BoundaryValue.HeatFlux]);
}

export function emittedTemperature(values: Span<f64>): f64 {
  return Math.max(
    values[BoundaryValue.FoundTemperature],
    COLDEST * values[BoundaryValue.Temperature],
  );
}

/** A molecule leaves a wall with (cv + 1/2) T. `mass` and `energy` are what arrives. */
export function guessWallTemperature(
  values: Span<f64>,
  mass: f64,
  energy: f64,
  heatCapacity: f64,
): void {
  const heat = values[BoundaryValue.HeatFlux];
  const absorbed = heat == 0 ? 0 : heat / values[BoundaryValue.Accommodation];
  values[BoundaryValue.FoundTemperature] =
    mass > 0
      ? (energy - absorbed) / (mass * (heatCapacity + 0.5))
      : values[BoundaryValue.Temperature];
}

/** A step of Newton's method, from the net fluxes of mass and energy. Returns whether it moved the temperature. */
export function mendWallTemperature(
  values: Span<f64>,
  arriving: f64,
  mass: f64,
  energy: f64,
  heatCapacity: f64,
): bool {
  const temperature = values[BoundaryValue.FoundTemperature];
  const slope = values[BoundaryValue.Accommodation] * arriving * (heatCapacity + 0.5);
  const miss = energy - mass * heatCapacity * temperature - values[BoundaryValue.HeatFlux];
  if (!(
    slope > 0 &&
    temperature == emittedTemperature(values) &&
    Math.abs(miss) > 1e-14 * slope * temperature
  ))
    return false;
  values[BoundaryValue.FoundTemperature] += miss / slope;
  return true;
}
