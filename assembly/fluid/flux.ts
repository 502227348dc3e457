// Fluxes of the Chapman-Enskog distribution in closed form: in full, which is the Navier-Stokes
// flux, and for one wind, which is Chou and Baganoff's (1997) kinetic flux-vector splitting.
import { Conserved, Gas } from '../gas';
import { normalDensity, normalProbabilities } from '../math/normal';
import { both, first, minus, pair, plus, plusProduct, scaled, second, times } from '../math/pair';

function store(out: usize, axis: i32, mass: f64, normal: f64, tangential: f64, energy: f64): void {
  if (axis == 0) Conserved.at(out).assign(mass, normal, tangential, energy);
  else Conserved.at(out).assign(mass, tangential, normal, energy);
}

export function writeFullFlux(out: usize, gas: Gas, axis: i32): void {
  const speed = axis == 0 ? gas.ux : gas.uy;
  const drift = axis == 0 ? gas.uy : gas.ux;
  const push = gas.density * gas.translational + (axis == 0 ? gas.stressXX : gas.stressYY);
  const heat = axis == 0 ? gas.heatX : gas.heatY;
  const mass = gas.density * speed;
  const carried =
    mass * (0.5 * (speed * speed + drift * drift) + gas.heatCapacity * gas.temperature);
  const energy = carried + push * speed + gas.stressXY * drift + heat;
  store(out, axis, mass, mass * speed + push, mass * drift + gas.stressXY, energy);
}

/**
 * What the molecules that move backwards, and those that move forwards, carry along an axis. Each
 * wind has a lane, and a frame in which it moves forwards. An address of 0 skips that wind.
 */
export function writeHalfFluxes(backwards: usize, forwards: usize, gas: Gas, axis: i32): void {
  const signs = pair(-1, 1);
  const temperature = gas.translational,
    fifth = 0.2 * gas.translationalShare;
  const thermal = Math.sqrt(temperature);
  const perThermal = 1 / thermal;
  const speed = (axis == 0 ? gas.ux : gas.uy) * perThermal;
  const drift = axis == 0 ? gas.uy : gas.ux;
  const mach = scaled(speed, signs);
  const pressure = both(gas.density * temperature);
  const stress = both(axis == 0 ? gas.stressXX : gas.stressYY);
  const heat = scaled(fifth * (axis == 0 ? gas.heatX : gas.heatY) * perThermal, signs);
  const crossHeat = fifth * (axis == 0 ? gas.heatY : gas.heatX) * perThermal;

  // j_k = ∫ (s + mach)^k N(s) ds over s > −mach. By parts, every Hermite term reduces to these.
  const edge = normalDensity(speed);
  const j0 = normalProbabilities(speed, edge);
  const j1 = plusProduct(both(edge), mach, j0);
  const j2 = plusProduct(j0, mach, j1);
  const j3 = plusProduct(plus(j1, j1), mach, j2);

  const slip = scaled(edge, minus(scaled(0.5, stress), times(mach, heat)));
  const mass = scaled(perThermal, plusProduct(slip, pressure, j1));
  const normal = plusProduct(plusProduct(scaled(2 * edge, heat), pressure, j2), stress, j0);
  const shear = plusProduct(both(crossHeat * edge), scaled(gas.stressXY, signs), j0);
  const along = plusProduct(
    plusProduct(scaled(5, times(heat, j0)), scaled(0.5, pressure), j3),
    stress,
    j1,
  );
  const across = plusProduct(scaled(drift, shear), both(temperature + 0.5 * drift * drift), mass);
  let energy = plusProduct(across, both(thermal), along);
  if (gas.degrees > 3) {
    const internalHeat = (1 - gas.translationalShare) * (axis == 0 ? gas.heatX : gas.heatY);
    energy = plusProduct(
      plusProduct(energy, both(gas.internalEnergy), mass),
      scaled(internalHeat, signs),
      j0,
    );
  }
  const tangential = plusProduct(shear, both(drift), mass);

  if (backwards)
    store(backwards, axis, -first(mass), first(normal), -first(tangential), -first(energy));
  if (forwards)
    store(forwards, axis, second(mass), second(normal), second(tangential), second(energy));
}

export function writeHalfFlux(out: usize, gas: Gas, axis: i32, wind: i32): void {
  writeHalfFluxes(wind ? 0 : out, wind ? out : 0, gas, axis);
}
