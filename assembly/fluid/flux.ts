// Fluxes of the Chapman-Enskog distribution in closed form: in full, which is the Navier-Stokes
// flux, and for one wind, which is Chou and Baganoff's (1997) kinetic flux-vector splitting.
import { Conserved, Gas } from '../gas';
import { normalDensity, normalProbability } from '../math/normal';
import { signOf } from '../velocity/grid';

function store(out: usize, axis: i32, mass: f64, normal: f64, tangential: f64, energy: f64): void {
  if (axis == 0) Conserved.at(out).assign(mass, normal, tangential, energy);
  else Conserved.at(out).assign(mass, tangential, normal, energy);
}

export function writeFullFlux(out: usize, gas: Gas, axis: i32): void {
  const speed = axis == 0 ? gas.ux : gas.uy;
  const drift = axis == 0 ? gas.uy : gas.ux;
  const push = gas.density * gas.temperature + (axis == 0 ? gas.stressXX : gas.stressYY);
  const heat = axis == 0 ? gas.heatX : gas.heatY;
  const mass = gas.density * speed;
  const carried = mass * (0.5 * (speed * speed + drift * drift) + 1.5 * gas.temperature);
  const energy = carried + push * speed + gas.stressXY * drift + heat;
  store(out, axis, mass, mass * speed + push, mass * drift + gas.stressXY, energy);
}

/** What the molecules of one wind carry along an axis. */
export function writeHalfFlux(out: usize, gas: Gas, axis: i32, wind: i32): void {
  // Work in a frame, mirrored if need be, in which those molecules move forwards.
  const sign = signOf(wind);
  const thermal = Math.sqrt(gas.temperature);
  const perThermal = 1 / thermal;
  const pressure = gas.density * gas.temperature;
  const mach = sign * (axis == 0 ? gas.ux : gas.uy) * perThermal;
  const drift = axis == 0 ? gas.uy : gas.ux;
  const stress = axis == 0 ? gas.stressXX : gas.stressYY;
  const heat = 0.2 * sign * (axis == 0 ? gas.heatX : gas.heatY) * perThermal;
  const crossHeat = 0.2 * (axis == 0 ? gas.heatY : gas.heatX) * perThermal;

  // j_k = ∫ (s + mach)^k N(s) ds over s > −mach. By parts, every Hermite term reduces to these.
  const edge = normalDensity(mach);
  const j0 = normalProbability(mach, edge);
  const j1 = edge + mach * j0;
  const j2 = j0 + mach * j1;
  const j3 = 2 * j1 + mach * j2;

  const mass = (pressure * j1 + (0.5 * stress - mach * heat) * edge) * perThermal;
  const normal = pressure * j2 + stress * j0 + 2 * heat * edge;
  const shear = sign * gas.stressXY * j0 + crossHeat * edge;
  const energy =
    thermal * (0.5 * pressure * j3 + stress * j1 + 5 * heat * j0) +
    mass * (gas.temperature + 0.5 * drift * drift) +
    drift * shear;
  store(out, axis, sign * mass, normal, sign * (mass * drift + shear), sign * energy);
}
