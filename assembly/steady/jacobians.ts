// The Jacobians of the linearised fluid equations at one point, as four by four matrices, column by column.
// The unknowns are the changes of pressure, ux, uy and temperature; the equations are those of mass,
// momentum and energy. All is in the units of the steady solver.
import { CONSERVED_BYTES, Conserved } from '../gas';
import { dot, first, pair, second } from '../math/pair';

export const JACOBIAN_BYTES: usize = 4 * CONSERVED_BYTES;

@unmanaged
export class Background {
  density: f64;
  ux: f64;
  uy: f64;
  temperature: f64;
  viscosity: f64;
  /** Of mass, down the gradient of pressure. */
  diffusivity: f64;
  /** cv */
  heatCapacity: f64;
  gamma: f64;

  @inline
  get soundSpeed(): f64 {
    return Math.sqrt(this.gamma * this.temperature);
  }

  @inline
  speedAlong(direction: v128): f64 {
    return dot(pair(this.ux, this.uy), direction);
  }

  @inline
  signalSpeed(normal: v128): f64 {
    return this.soundSpeed + Math.abs(this.speedAlong(normal));
  }
}

export function columnOf(jacobian: usize, unknown: i32): Conserved {
  return Conserved.at(jacobian + <usize>unknown * CONSERVED_BYTES);
}

/** Of the conserved variables, times a factor. */
export function writeStorage(out: usize, state: Background, factor: f64): void {
  const ux = state.ux,
    uy = state.uy;
  const density = factor * state.density,
    byPressure = factor / state.temperature;
  const byTemperature = -density / state.temperature;
  const kinetic = 0.5 * (ux * ux + uy * uy);
  columnOf(out, 0).assign(
    byPressure,
    ux * byPressure,
    uy * byPressure,
    state.heatCapacity * factor + kinetic * byPressure,
  );
  columnOf(out, 1).assign(0, density, 0, density * ux);
  columnOf(out, 2).assign(0, 0, density, density * uy);
  columnOf(out, 3).assign(
    byTemperature,
    ux * byTemperature,
    uy * byTemperature,
    kinetic * byTemperature,
  );
}

/** Adds what a flow of mass carries with it. */
function addCarried(out: Conserved, state: Background, mass: f64): void {
  out.mass += mass;
  out.momentumX += mass * state.ux;
  out.momentumY += mass * state.uy;
  out.energy +=
    mass *
    ((state.heatCapacity + 1) * state.temperature +
      0.5 * (state.ux * state.ux + state.uy * state.uy));
}

function addPush(out: usize, direction: v128): void {
  columnOf(out, 0).momentumX += first(direction);
  columnOf(out, 0).momentumY += second(direction);
}

/** Of Euler's flux, times a vector. */
export function writeConvection(out: usize, state: Background, direction: v128): void {
  writeStorage(out, state, state.speedAlong(direction));
  addCarried(columnOf(out, 1), state, state.density * first(direction));
  addCarried(columnOf(out, 2), state, state.density * second(direction));
  addPush(out, direction);
  columnOf(out, 0).energy += state.speedAlong(direction);
}

/** Momentum and heat move down these rates times the unknowns, and the momentum does work. */
function writeExchange(out: usize, state: Background, alongX: f64, alongY: f64, heat: f64): void {
  columnOf(out, 0).assign(0, 0, 0, 0);
  columnOf(out, 1).assign(0, alongX, 0, state.ux * alongX);
  columnOf(out, 2).assign(0, 0, alongY, state.uy * alongY);
  columnOf(out, 3).assign(0, 0, 0, heat);
}

export function writeDiffusion(out: usize, state: Background, conductivityRatio: f64): void {
  writeExchange(out, state, state.viscosity, state.viscosity, conductivityRatio * state.viscosity);
  addCarried(columnOf(out, 0), state, state.diffusivity / state.temperature);
}

/** Marshak's condition: the flux out through a wall, from the change of the gas beside it. */
export function writeWallFlux(
  out: usize,
  state: Background,
  outwards: v128,
  accommodation: f64,
  hasGivenHeat: bool,
): void {
  const arriving = state.density * Math.sqrt(state.temperature / (2 * Math.PI));
  const grip = (arriving * 2 * accommodation) / (2 - accommodation);
  const x = first(outwards),
    y = second(outwards),
    stiffness = 4 * arriving;
  const crossed = (stiffness - grip) * x * y;
  writeExchange(
    out,
    state,
    stiffness * x * x + grip * y * y,
    stiffness * y * y + grip * x * x,
    hasGivenHeat ? 0 : (state.heatCapacity + 0.5) * grip,
  );
  columnOf(out, 1).momentumY = columnOf(out, 2).momentumX = crossed;
  columnOf(out, 1).energy += state.uy * crossed;
  columnOf(out, 2).energy += state.ux * crossed;
  addPush(out, outwards);
}

/** Subtracts what a body force adds, given the Jacobian of storage. */
export function subtractForce(out: usize, storage: usize, forceX: f64, forceY: f64): void {
  for (let unknown = 0; unknown < 4; unknown++) {
    const stored = columnOf(storage, unknown),
      entry = columnOf(out, unknown);
    entry.momentumX -= forceX * stored.mass;
    entry.momentumY -= forceY * stored.mass;
    entry.energy -= forceX * stored.momentumX + forceY * stored.momentumY;
  }
}

/** A ring's pressure pushes it outwards, and its viscosity resists its stretching. */
export function addHoopStress(out: usize, state: Background, curvature: f64): void {
  columnOf(out, 0).momentumY -= curvature;
  columnOf(out, 2).momentumY += state.viscosity * curvature * curvature;
}
