// All of a run, other than its distributions, as a checkpoint holds it.
import * as z from 'zod/mini';
import { MOST_POINTS } from '../velocity/grid.js';

const count = z.int().check(z.minimum(0));
const number = z.number();
const doubles = z.custom<Float64Array>(
  (value) => value instanceof Float64Array && value.every(Number.isFinite),
);
const singles = z.custom<Float32Array>((value) => value instanceof Float32Array);
const flags = z.custom<Uint8Array>((value) => value instanceof Uint8Array);

const velocityAxis = z.object({
  rule: z.enum(['uniform', 'half-range']),
  cutoff: z.number().check(z.positive()),
  points: z.int().check(z.minimum(4), z.maximum(MOST_POINTS), z.multipleOf(2)),
  isTransverse: z.optional(z.literal(true)),
  temperatureRatio: z.optional(number),
});

const sweeps = z.object({
  next: doubles,
  pace: z.object({
    caution: number,
    isStale: z.boolean(),
    uses: count,
    sweepsOnGrid: count,
    holdsFlattening: z.boolean(),
    hasRunAway: z.boolean(),
    isGentle: z.boolean(),
    changes: z.array(number),
  }),
  /** These two are of the Boltzmann operator. */
  renewal: z.optional(
    z.object({ count, change: z.optional(number), departure: z.optional(number), due: number }),
  ),
  remainders: z.optional(singles),
  /** None before the first sweep on a grid. */
  last: z.optional(
    z.object({
      point: doubles,
      residual: doubles,
      image: doubles,
      changes: singles,
      products: doubles,
      stored: count,
      frameStates: doubles,
      frames: doubles,
    }),
  ),
});

/** What format 1 has in place of that. */
const iteration = z.object({
  next: doubles,
  last: z.optional(doubles),
  history: z.object({ changes: z.array(singles), last: z.array(doubles) }),
  changes: z.array(number),
  isFar: z.boolean(),
  frame: z.optional(z.object({ scales: doubles, origin: doubles, isCautious: z.boolean() })),
});

const tessellation = z.object({
  points: doubles,
  corners: doubles,
  labels: doubles,
  bulges: doubles,
  curves: z.array(z.object({ groups: z.array(z.array(z.string())) })),
});

export const startSchema = z.object({
  edges: z.array(doubles).check(z.length(2)),
  degrees: z.array(count).check(z.length(2)),
  solids: flags,
  tessellation: z.optional(tessellation),
  states: doubles,
  isSi: z.boolean(),
  provenance: z.optional(
    z.object({
      name: z.optional(z.string()),
      time: z.optional(number),
      converged: z.optional(z.boolean()),
      folder: z.optional(z.string()),
    }),
  ),
  scales: z.array(number),
});

export const stateSchema = z.object({
  /** As the user gave it. Each function has become the text in `FUNCTION`. */
  case: z.unknown(),
  /** What `accuracy` has made of it, if that refined it. */
  refined: z.optional(z.unknown()),
  owesOutputs: z._default(z.boolean(), false),
  /** The format in which the run began, whose defaults it keeps. Format 1 does not say. */
  began: z._default(z.int().check(z.minimum(1)), 1),
  seconds: number,
  warnings: z.array(z.string()),
  clock: z.object({
    time: number,
    steps: count,
    kineticSteps: number,
    origin: number,
    stride: number,
    strides: count,
  }),
  /** That of a shape, which a later mesher might not make again. */
  tessellation: z.optional(tessellation),
  /** The result from which a transient began. Its error estimate begins there again. */
  start: z.optional(startSchema),
  velocityAxes: z.array(velocityAxis),
  hasRegridded: z.boolean(),
  conserved: doubles,
  /** [cell]: whether its distributions follow the state. */
  hasDistributions: flags,
  history: z.array(
    z.object({
      step: count,
      time: number,
      kineticShare: number,
      mass: number,
      momentum: z.tuple([number, number]),
      energy: number,
    }),
  ),
  /** The rows of the series, end to end, and how many there are. */
  series: z.optional(
    z.object({ values: z.custom<Float64Array>((value) => value instanceof Float64Array), count }),
  ),
  /** Of vibrating walls. */
  displacements: z.optional(doubles),
  residuals: z.array(z.object({ iteration: count, residual: number })),
  settling: z.optional(
    z.object({
      earlier: doubles,
      changes: z.array(number),
      time: number,
      releasesCells: z.boolean(),
    }),
  ),
  sweeps: z.optional(sweeps),
  iteration: z.optional(iteration),
  implicit: z.optional(
    z.object({
      control: z.object({
        step: number,
        amplitudes: z.array(number),
        /** The most gas that there has been, and the share of it at the start of the step. */
        mostMass: z.optional(number),
        shareLeft: z.optional(number),
        /** Of the boundaries and the force: their range, sharpest bend, last jump, and least time between jumps. */
        drive: number,
        curvature: z.optional(number),
        jumpTime: z.optional(number),
        pulse: z.optional(number),
        gathered: number,
        sweeps: count,
        /** That of the force and the boundaries with which the matrix was built. */
        frozenTime: number,
      }),
      lastStep: z.optional(number),
      stepRate: number,
      frozenStepRate: number,
      earlier: doubles,
    }),
  ),
});

export type SavedRun = z.infer<typeof stateSchema>;
export type EngineState = Pick<SavedRun, 'settling' | 'sweeps' | 'iteration' | 'implicit'>;

export const FUNCTION = '<function>';

/** A case as JSON can hold it. */
export function withoutFunctions(input: unknown): unknown {
  return JSON.parse(
    JSON.stringify(input, (_key, value: unknown) =>
      typeof value === 'function' ? FUNCTION : value,
    ),
  );
}
