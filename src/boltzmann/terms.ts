// The multipliers of the fast spectral method. assembly/boltzmann/box.ts describes the series they act on.
//
// A multiplier is even in the wave vector, so it has four parts: one even along every axis, and three
// that are odd along two, and turn cosines into sines there. Summed over a direction's mirror images,
// the product of two fields is a sum of the products of like parts. Each of those is one term.
import type { Elementary } from '../math/elementary.js';
import { polarDirections, sphereDirections, type Direction } from './directions.js';
import type { CollisionKernel } from './kernel.js';
import { sizeOfBox, type Resolution } from './resolution.js';

/** [x, y, z]: 1 where it is odd. */
type Parity = readonly number[];

// prettier-ignore
const PARITIES: readonly Parity[] = [[0, 0, 0], [1, 1, 0], [1, 0, 1], [0, 1, 1]];
// In radians across the reach. A cubic through such samples is right to 1e-5.
const SAMPLE_STEP = 0.125;

/** What acts on the lanes that are even along y, or on the odd ones. */
export interface HalfTerm {
  parity: Parity;
  /** [z][y][x] */
  line: Float64Array;
  disc: Float64Array;
}

export type Term = readonly [HalfTerm, HalfTerm];

/** A costly even function, from samples up to `most`. */
function sampled(of: (x: number) => number, step: number, most: number): (x: number) => number {
  const values = Array.from({ length: Math.ceil(most / step) + 4 }, (_, at) =>
    of(Math.abs(at - 1) * step),
  );
  return (x) => {
    const at = Math.floor(x / step);
    const t = x / step - at;
    const inner = (1 + t) * (2 - t) * ((1 - t) * values[at + 1] + t * values[at + 2]);
    return inner / 2 - (t * (1 - t) * ((2 - t) * values[at] + (1 + t) * values[at + 3])) / 6;
  };
}

export class Spectrum {
  readonly count: number;
  /** [x, y, z] of each wave vector, with x fastest. */
  readonly waves: number[][];
  /** What makes a coefficient of an integral against each wave. */
  private readonly norms: number[];
  private readonly line: (wave: number) => number;
  private readonly disc: (wave: number) => number;

  constructor(
    modes: number,
    private readonly kernel: CollisionKernel,
  ) {
    const count = (this.count = modes / 2);
    const { halfWidth, reach } = sizeOfBox(modes);
    const most = (Math.sqrt(3) * Math.PI * count) / halfWidth;
    this.waves = Array.from({ length: count * count * count }, (_, at) =>
      [1, count, count * count].map(
        (stride) => (Math.PI / halfWidth) * (Math.floor(at / stride) % count),
      ),
    );
    this.norms = this.waves.map((wave) =>
      wave.reduce((norm, k) => norm / (k === 0 ? 2 * halfWidth : halfWidth), 1),
    );
    this.line = sampled(kernel.line(reach, most), SAMPLE_STEP / reach, most);
    this.disc = sampled(kernel.disc(reach), SAMPLE_STEP / reach, most);
  }

  /** Those of a direction's parts that do not vanish. It adds its share of the loss to `loss`. */
  partsOf({ unit, weight }: Direction, loss: Float64Array): HalfTerm[] {
    const parts = PARITIES.filter((parity) =>
      parity.every((isOdd, axis) => !isOdd || unit[axis] > 0),
    ).map((parity) => ({
      parity,
      line: new Float64Array(loss.length),
      disc: new Float64Array(loss.length),
    }));
    const strength = 2 * Math.PI * weight * this.kernel.strength;
    for (const [signY, signZ] of [1, -1].flatMap((y) => [
      [y, 1],
      [y, -1],
    ])) {
      const signs = parts.map(
        ({ parity }) => ((parity[1] ? signY : 1) * (parity[2] ? signZ : 1)) / 4,
      );
      for (let at = 0; at < loss.length; at++) {
        const [x, y, z] = this.waves[at];
        const along = Math.abs(x * unit[0] + signY * y * unit[1] + signZ * z * unit[2]);
        const line = strength * this.norms[at] * this.line(along);
        const disc = this.disc(Math.sqrt(Math.max(0, x * x + y * y + z * z - along * along)));
        loss[at] -= (line * disc) / 4;
        for (let index = 0; index < parts.length; index++) {
          parts[index].line[at] += signs[index] * line;
          parts[index].disc[at] += signs[index] * this.norms[at] * disc;
        }
      }
    }
    return parts;
  }

  /** The last is the loss: minus the rate of collisions, times f. On one axis f has no odd lanes of its own, so they take the odd part. */
  termsFor({ directions }: Resolution, axes: number, math: Elementary): Term[] {
    const loss = new Float64Array(this.waves.length);
    const ofLoss = { parity: PARITIES[0], line: loss, disc: Float64Array.from(this.norms) };
    if (axes === 2) {
      const parts = sphereDirections(directions).flatMap((each) => this.partsOf(each, loss));
      return [...parts, ofLoss].map((part) => [part, part]);
    }
    const none = new Float64Array(loss.length);
    const gains = polarDirections(directions, math).map((each): Term => {
      const [even, odd] = this.partsOf(each, loss);
      return [even, odd];
    });
    return [...gains, [ofLoss, { parity: PARITIES[0], line: none, disc: none }]];
  }
}
