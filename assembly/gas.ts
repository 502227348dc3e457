// The gas at one point, in conserved and in primitive variables.
import { pair } from './math/pair';

export const CONSERVED_BYTES: usize = 32;
/** The derivatives of the conserved variables along x, then along y. */
export const GRADIENT_BYTES: usize = 64;

// Of the translational temperature below the overall one, in a fluid.
const MOST_SHORTFALL: f64 = 0.9;
// Of the overall temperature. Frozen rotation leaves a jet's translation this cold, and rounding no colder.
const LEAST_TRANSLATIONAL: f64 = 1e-4;

function copyDoubles(out: usize, from: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += sizeof<f64>())
    store<f64>(out + at, load<f64>(from + at));
}

/** Mass, momentum and energy; also their derivatives and fluxes. */
@unmanaged
export class Conserved {
  mass: f64;
  momentumX: f64;
  momentumY: f64;
  energy: f64;

  @inline
  static at(address: usize): Conserved {
    return changetype<Conserved>(address);
  }

  @inline
  assign(mass: f64, momentumX: f64, momentumY: f64, energy: f64): void {
    this.mass = mass;
    this.momentumX = momentumX;
    this.momentumY = momentumY;
    this.energy = energy;
  }

  /** The energy that an observer sees who moves at (ux, uy). */
  @inline
  energyInFrame(ux: f64, uy: f64): f64 {
    return (
      this.energy -
      ux * (this.momentumX - 0.5 * ux * this.mass) -
      uy * (this.momentumY - 0.5 * uy * this.mass)
    );
  }
}

export enum Collision {
  Bgk,
  EsBgk,
  Shakhov,
  Boltzmann,
}

/** μ = viscosity × T^viscosityExponent */
@unmanaged
export class Transport {
  viscosity: f64;
  viscosityExponent: f64;
  collision: Collision;
  prandtl: f64;
  /** Of the Boltzmann operator: the rate of the relaxation that stands in for it, over p/μ. */
  penalty: f64;
  /** Over the shear viscosity. */
  bulkRatio: f64;
  /** The rate at which the two temperatures meet, over p/μ. */
  exchange: f64;
  /** κ/μ = cp/Pr */
  conductivityRatio: f64;
  /** The most that σ/p and q/(p√T) may be together. */
  mostDeparture: f64;

  /** How much larger the terms that Navier-Stokes leaves out are than in a monatomic gas. The bulk stress lags by the time of exchange. */
  @inline
  get lag(): f64 {
    return this.bulkRatio > 0 ? 1 + this.bulkRatio / this.exchange : 1;
  }

  @inline
  viscosityAt(temperature: f64): f64 {
    const exponent = this.viscosityExponent;
    return this.viscosity * (exponent == 1 ? temperature : Math.pow(temperature, exponent));
  }
}

/** What is copied of a `Gas`: all but its constants. */
export const GAS_BYTES: usize = offsetof<Gas>('degrees');

/**
 * The moments that symmetry leaves. The temperature is the overall one, and the stress is the part of the
 * pressure tensor without a trace.
 */
@unmanaged
export class Gas {
  density: f64;
  ux: f64;
  uy: f64;
  temperature: f64;
  stressXX: f64;
  stressXY: f64;
  stressYY: f64;
  heatX: f64;
  heatY: f64;
  /** Of the translational temperature over the overall one. Times the density, it is the bulk stress. */
  excess: f64;
  /** The degrees of freedom, with the internal ones, and the inverse of their number. */
  degrees: f64;
  perDegree: f64;

  @inline
  get translational(): f64 {
    return this.temperature + this.excess;
  }

  /** Per mass. */
  @inline
  get internalEnergy(): f64 {
    return 0.5 * (this.degrees - 3) * this.temperature - 1.5 * this.excess;
  }

  /** (g1, g2) of some of its Maxwellian's mass. */
  @inline
  reduced(mass: f64, hiddenEnergy: f64): v128 {
    return pair(mass, mass * this.translational * hiddenEnergy + mass * this.internalEnergy);
  }

  /** cv */
  @inline
  get heatCapacity(): f64 {
    return 0.5 * this.degrees;
  }

  @inline
  get gamma(): f64 {
    return (this.degrees + 2) / this.degrees;
  }

  /** Of the heat flux. The internal energy carries the rest. */
  @inline
  get translationalShare(): f64 {
    return this.degrees == 3 ? 1 : 5 / (this.degrees + 2);
  }

  /** False for NaN too. */
  @inline
  get isPhysical(): bool {
    return this.density > 0 && this.temperature > 0 && this.density * this.temperature < Infinity;
  }

  copyTo(address: usize): void {
    copyDoubles(address, changetype<usize>(this), GAS_BYTES);
  }

  copyFrom(address: usize): void {
    copyDoubles(changetype<usize>(this), address, GAS_BYTES);
  }

  @inline
  setState(density: f64, ux: f64, uy: f64, temperature: f64): void {
    this.density = density;
    this.ux = ux;
    this.uy = uy;
    this.temperature = temperature;
  }

  @inline
  setEquilibrium(density: f64, ux: f64, uy: f64, temperature: f64): void {
    this.setState(density, ux, uy, temperature);
    this.stressXX = this.stressXY = this.stressYY = this.heatX = this.heatY = this.excess = 0;
  }

  @inline
  setConserved(address: usize): void {
    const state = Conserved.at(address);
    const volume = 1 / state.mass;
    const ux = state.momentumX * volume;
    const uy = state.momentumY * volume;
    const temperature = (2 * state.energy * volume - (ux * ux + uy * uy)) * this.perDegree;
    this.setEquilibrium(state.mass, ux, uy, temperature);
  }

  @inline
  writeConserved(address: usize): void {
    const energy =
      0.5 *
      this.density *
      (this.ux * this.ux + this.uy * this.uy + this.degrees * this.temperature);
    Conserved.at(address).assign(
      this.density,
      this.density * this.ux,
      this.density * this.uy,
      energy,
    );
  }

  /** dux, from the derivative of the conserved variables along any direction, and 1/ρ. */
  @inline
  changeOfUx(change: Conserved, volume: f64): f64 {
    return (change.momentumX - this.ux * change.mass) * volume;
  }

  @inline
  changeOfUy(change: Conserved, volume: f64): f64 {
    return (change.momentumY - this.uy * change.mass) * volume;
  }

  @inline
  changeOfTemperature(change: Conserved, volume: f64): f64 {
    const kinetic = 0.5 * (this.ux * this.ux + this.uy * this.uy);
    const work = this.ux * change.momentumX + this.uy * change.momentumY;
    const internal =
      change.energy - work + (kinetic - this.heatCapacity * this.temperature) * change.mass;
    return 2 * this.perDegree * internal * volume;
  }

  /** The Navier-Stokes stress and Fourier's heat flux. `hoop` is uy/y in a round flow, and else 0. */
  setFluid(conserved: usize, gradient: usize, hoop: f64, transport: Transport): void {
    this.setConserved(conserved);
    const volume = 1 / this.density;
    const alongX = Conserved.at(gradient);
    const alongY = Conserved.at(gradient + CONSERVED_BYTES);
    const stretchX = this.changeOfUx(alongX, volume);
    const stretchY = this.changeOfUy(alongY, volume);
    const shear = this.changeOfUy(alongX, volume) + this.changeOfUx(alongY, volume);
    const slopeX = this.changeOfTemperature(alongX, volume);
    const slopeY = this.changeOfTemperature(alongY, volume);
    const dilation = (stretchX + stretchY + hoop) * (1.0 / 3);
    const viscosity = transport.viscosityAt(this.temperature);
    this.stressXX = -2 * viscosity * (stretchX - dilation);
    this.stressYY = -2 * viscosity * (stretchY - dilation);
    this.stressXY = -viscosity * shear;
    this.heatX = -viscosity * transport.conductivityRatio * slopeX;
    this.heatY = -viscosity * transport.conductivityRatio * slopeY;
    if (transport.bulkRatio > 0)
      this.excess = Math.max(
        -MOST_SHORTFALL * this.temperature,
        -3 * transport.bulkRatio * viscosity * dilation * volume,
      );
    if (transport.mostDeparture < Infinity) this.capDeparture(transport.mostDeparture);
  }

  /** As far as some heat is left in the translation. */
  setExcess(excess: f64): void {
    this.excess = Math.max((LEAST_TRANSLATIONAL - 1) * this.temperature, excess);
  }

  /** Takes its vectors and its stress to the axes whose x lies along a unit vector. */
  turnTo(normal: v128): void {
    const c = f64x2.extract_lane(normal, 0),
      s = f64x2.extract_lane(normal, 1);
    const ux = this.ux,
      heatX = this.heatX;
    const mean = 0.5 * (this.stressXX + this.stressYY),
      half = 0.5 * (this.stressXX - this.stressYY);
    const turned = half * (c * c - s * s) + 2 * c * s * this.stressXY;
    this.ux = c * ux + s * this.uy;
    this.uy = c * this.uy - s * ux;
    this.heatX = c * heatX + s * this.heatY;
    this.heatY = c * this.heatY - s * heatX;
    this.stressXY = this.stressXY * (c * c - s * s) - 2 * c * s * half;
    this.stressXX = mean + turned;
    this.stressYY = mean - turned;
  }

  private capDeparture(most: f64): void {
    const bulk = this.density * this.excess;
    const stress =
      this.stressXX * this.stressXX +
      this.stressXY * this.stressXY +
      this.stressYY * this.stressYY +
      2 * bulk * bulk;
    const size = stress * this.temperature + this.heatX * this.heatX + this.heatY * this.heatY;
    const allowed = most * this.density * this.temperature;
    if (size <= allowed * allowed * this.temperature) return;
    const share = allowed * Math.sqrt(this.temperature / size);
    this.scaleDeparture(share, share);
    this.excess *= share;
  }

  addDeparture(other: Gas, factor: f64): void {
    this.stressXX += factor * other.stressXX;
    this.stressXY += factor * other.stressXY;
    this.stressYY += factor * other.stressYY;
    this.heatX += factor * other.heatX;
    this.heatY += factor * other.heatY;
  }

  @inline
  scaleDeparture(stress: f64, heat: f64): void {
    this.stressXX *= stress;
    this.stressXY *= stress;
    this.stressYY *= stress;
    this.heatX *= heat;
    this.heatY *= heat;
  }
}
