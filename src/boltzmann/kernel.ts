// The collision kernel of Wu, White, Scanlon, Reese and Zhang (2013),
//
//   B ∝ g^α sin^(α−1)(θ/2),   α = 2 (1 − ω),
//
// for a relative speed g and a deflection θ. At α = 1 it is that of hard spheres, and at α = 0 the
// molecules are Maxwell's. Here the density, the thermal speed and p/μ are 1.
import { bessel } from '../math/bessel.js';
import type { Elementary } from '../math/elementary.js';
import { gaussRule } from '../math/quadrature.js';

// Of hard spheres, over the first approximation of Chapman and Enskog. From Sone (2007).
const [SPHERE_VISCOSITY, SPHERE_CONDUCTIVITY] = [1.0160339, 1.0252182];
const GAUSSIAN_REACH = 8;

const powerOf = (viscosityExponent: number): number => 2 * (1 - viscosityExponent);

/**
 * The true viscosity and conductivity over their first approximations. The second approximation
 * (Chapman and Cowling, 1970) gives nine tenths of the excess, and is scaled to meet hard spheres.
 */
function transportExcess(viscosityExponent: number): number[] {
  const power = powerOf(viscosityExponent);
  const square = power * power;
  return [
    1 + ((SPHERE_VISCOSITY - 1) * 101 * square) / (98 + 3 * power),
    1 + ((SPHERE_CONDUCTIVITY - 1) * 44 * square) / (42 + 2 * power),
  ];
}

export function prandtlOf(viscosityExponent: number): number {
  const [viscosity, conductivity] = transportExcess(viscosityExponent);
  return ((2 / 3) * viscosity) / conductivity;
}

/** Kummer's function M(a, b, −x), from the series of M(b − a, b, x), whose terms are all positive. */
function kummer(a: number, b: number, x: number, math: Elementary): number {
  let [term, sum] = [1, 1];
  for (let n = 0; term > Number.EPSILON * sum; n++)
    sum += term *= ((b - a + n) * x) / ((b + n) * (n + 1));
  return sum * math.exp(-x);
}

export class CollisionKernel {
  private readonly power: number;
  /** How often a molecule at rest collides. */
  private readonly leastLoss: number;
  /** In Carleman's form the kernel is this times |x|^(α−1). */
  readonly strength: number;

  constructor(
    viscosityExponent: number,
    private readonly math: Elementary,
  ) {
    const power = (this.power = powerOf(viscosityExponent));
    // The mean of the stress's rate A over a small stress is p/μ in the first approximation.
    this.leastLoss =
      (2.5 * transportExcess(viscosityExponent)[0]) / ((power + 1) * math.pow(2, power / 2));
    const meanPower = this.integral(
      GAUSSIAN_REACH,
      48,
    )((g) => Math.sqrt(2 / Math.PI) * g * g * math.exp((-g * g) / 2));
    this.strength = (this.leastLoss * (power + 1)) / (2 * Math.PI * meanPower);
  }

  /** ∫ r^α × a function, from 0 to `end`. With r = t², Gauss's rule meets no sharp corner at 0. */
  private integral(end: number, points: number): (of: (r: number) => number) => number {
    const { nodes, weights } = gaussRule(points, this.math);
    const radii = nodes.map((node) => end * (node + 0.5) * (node + 0.5));
    const shares = radii.map(
      (r, at) => 2 * end * (nodes[at] + 0.5) * weights[at] * this.math.pow(r, this.power),
    );
    return (of) => radii.reduce((sum, r, at) => sum + shares[at] * of(r), 0);
  }

  /** The Fourier transform of |r|^α on a line from −reach to reach, for wave numbers up to `most`. */
  line(reach: number, most: number): (wave: number) => number {
    const integrate = this.integral(reach, 16 + Math.ceil(0.6 * reach * most));
    return (wave) => 2 * integrate((r) => this.math.cos(wave * r));
  }

  /** That of a disc of this radius. */
  disc(reach: number): (wave: number) => number {
    return (wave) =>
      2 * Math.PI * reach * (wave === 0 ? reach / 2 : bessel(wave * reach)[1] / wave);
  }

  /** ν, A and B of assembly/boltzmann/rates.ts, for speeds up to 35. Each is a mean of powers of g over a Maxwellian. */
  ratesAt(speed: number): number[] {
    const { math, power, leastLoss } = this;
    const x = (speed * speed) / 2;
    const stressRate = 0.4 * (power + 1) * leastLoss;
    return [
      leastLoss * kummer(-power / 2, 1.5, x, math),
      stressRate * kummer(-power / 2, 3.5, x, math),
      (stressRate * kummer(-power / 2 - 1, 2.5, x, math)) / (1 + 0.4 * x),
    ];
  }
}
