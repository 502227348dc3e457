// The shape of a case. Each `error` says what is expected there; explain.ts makes the message.
import * as z from 'zod/mini';
import { DIRECTION_COUNTS } from '../boltzmann/directions.js';
import { FEWEST_MODES, MOST_MODES } from '../boltzmann/resolution.js';
import { SPECIES, type SpeciesName } from '../gas/species.js';
import { listOf } from '../messages/phrases.js';
import { MOST_POINTS } from '../velocity/grid.js';
import { LEAST_TIME_TOLERANCE } from './defaults.js';
import { LONGEST_LIST, LONGEST_NUMBER_LIST, LONGEST_PATH, MOST_SPOTS } from './read/limits.js';
import type { Case, Condition, Point } from './types.js';

const HIGHEST_DEGREE = 4;

function share(error: string) {
  return z.number({ error }).check(z.positive({ error }), z.maximum(1, { error }));
}

function multiple(
  of: number,
  least: number,
  most: number,
  error = `a multiple of ${of} from ${least} to ${most}`,
) {
  return z
    .number({ error })
    .check(z.multipleOf(of, { error }), z.minimum(least, { error }), z.maximum(most, { error }));
}

function whole(least: number, most: number) {
  const error = `a whole number from ${least} to ${most}`;
  return z.int({ error }).check(z.minimum(least, { error }), z.maximum(most, { error }));
}

function between(least: number, most: number) {
  const error = `a number from ${least} to ${most}`;
  return z.number({ error }).check(z.minimum(least, { error }), z.maximum(most, { error }));
}

function choice<const Words extends readonly string[]>(...words: Words) {
  return z.enum(words, { error: listOf(words) });
}

/** A mapping that refuses any other key. */
function mapping<Shape extends z.core.$ZodLooseShape>(shape: Shape) {
  return z.strictObject(shape, { error: `a mapping with ${listOf(Object.keys(shape))}` });
}

function list<Item extends z.ZodMiniType>(
  item: Item,
  error: string,
  least = 1,
  most = LONGEST_LIST,
) {
  return z
    .array(item, { error })
    .check(z.minLength(least, { error }), z.maxLength(most, { error: `at most ${most} items` }));
}

function pair<Item extends z.ZodMiniType>(item: Item, error = 'a pair [x, y]') {
  return z.tuple([item, item], { error });
}

function perAxis<Item extends z.ZodMiniType>(item: Item, error: string) {
  return z.union([item, pair(item)], { error: `${error}, or a pair [x, y] of those` });
}

const optional = z.optional;
const text = z.string({ error: 'text' });
const finite = z.number({ error: 'a number' });
const positive = z
  .number({ error: 'a positive number' })
  .check(z.positive({ error: 'a positive number' }));
const threshold = z
  .number({ error: 'a number, 0 or more' })
  .check(z.minimum(0, { error: 'a number, 0 or more' }));
const callable = z.custom<(point: Point) => number>((input) => typeof input === 'function');

const value = z.union([finite, text, callable], { error: 'a number or a formula' });
const positiveValue = z.union([positive, text, callable], {
  error: 'a positive number or a formula',
});
const condition: z.ZodMiniType<Condition> = z.union([z.boolean(), text, callable], {
  error: 'a formula such as "x < 0.5", true or false',
});
function vector(components: string) {
  const explained =
    (expected: string) =>
    ({ input }: { input?: unknown }): string =>
      Array.isArray(input) && input.length === 3
        ? `${expected}, because a plane flow has no third component and a round one no swirl`
        : expected;
  return z.union(
    [finite, text, callable, z.tuple([value, value], { error: explained(`a pair ${components}`) })],
    {
      error: explained(`a number or a formula, or a pair ${components} of those`),
    },
  );
}
const velocity = vector('[ux, uy]');

const state = {
  density: optional(positiveValue),
  temperature: optional(positiveValue),
  pressure: optional(positiveValue),
  velocity: optional(velocity),
};
const initialState = mapping({ where: optional(condition), ...state });

const segment = mapping({
  from: finite,
  to: finite,
  cells: whole(1, 10_000_000),
  stretch: optional(positive),
  grow: optional(positive),
});
const axis = z.union(
  [
    segment,
    list(segment, 'one or more segments'),
    mapping({ edges: list(finite, 'a list of two or more numbers', 2, LONGEST_NUMBER_LIST) }),
  ],
  { error: '{ from, to, cells }, a list of those, or { edges }' },
);

const boundaryObjects = [
  mapping({ type: z.literal('periodic') }),
  mapping({ type: z.literal('outflow') }),
  mapping({ type: z.literal('symmetry') }),
  mapping({ type: z.literal('vacuum') }),
  mapping({
    type: z.literal('wall'),
    temperature: optional(positiveValue),
    heatFlux: optional(value),
    velocity: optional(velocity),
    accommodation: optional(
      z.union([between(0, 1), text, callable], { error: 'a number from 0 to 1, or a formula' }),
    ),
  }),
  mapping({ type: z.literal('inflow'), ...state }),
  mapping({ type: z.literal('pressure'), temperature: positiveValue, pressure: positiveValue }),
  mapping({ type: z.literal('phase-change'), temperature: positiveValue, pressure: positiveValue }),
] as const;
const boundaryTypes = listOf(boundaryObjects.map((object) => object.shape.type.def.values[0]));
const anyBoundary = z.union(
  [
    choice('periodic', 'outflow', 'symmetry', 'vacuum'),
    z.discriminatedUnion('type', boundaryObjects, { error: boundaryTypes }),
  ],
  {
    error:
      'periodic, outflow, symmetry, vacuum, or a mapping such as { type: wall, temperature: 1 }',
  },
);
const boundary = optional(anyBoundary);

const range = pair(finite, 'a range [from, to]');
const solid = mapping({
  name: optional(text),
  x: range,
  y: optional(range),
  boundary: anyBoundary,
});

const point = pair(finite, 'a point [x, y]');
const place = list(finite, 'a point [x, y]');
const shape = mapping({
  name: optional(text),
  rectangle: optional(mapping({ x: range, y: range })),
  circle: optional(mapping({ centre: point, radius: positive })),
  path: optional(
    list(
      mapping({ to: point, through: optional(point), name: optional(text) }),
      'a list of two or more points such as { to: [0, 1] }',
      2,
      LONGEST_PATH,
    ),
  ),
  size: optional(positive),
});
const bytes = z.custom<Uint8Array>((input) => input instanceof Uint8Array);

const SPECIES_NAMES = Object.keys(SPECIES) as SpeciesName[];
const species = z.union(
  [
    choice(...SPECIES_NAMES),
    mapping({ mass: positive, viscosity: positive, referenceTemperature: positive }),
  ],
  {
    error: listOf([...SPECIES_NAMES, 'a mapping { mass, viscosity, referenceTemperature }']),
  },
);

const POINTS = `an even number from 4 to ${MOST_POINTS}`;

export const caseSchema = mapping({
  name: optional(text),
  description: optional(text),
  gas: mapping({
    epsilon: optional(positive),
    knudsen: optional(positive),
    rarefaction: optional(positive),
    species: optional(species),
    collision: optional(choice('bgk', 'es-bgk', 'shakhov', 'boltzmann')),
    prandtl: optional(between(0.1, 2)),
    viscosityExponent: optional(between(0, 2)),
    internalDegrees: optional(threshold),
    bulkViscosity: optional(threshold),
  }),
  mesh: mapping({
    x: optional(axis),
    y: optional(axis),
    degree: optional(
      perAxis(whole(0, HIGHEST_DEGREE), `a whole number from 0 to ${HIGHEST_DEGREE}`),
    ),
    solids: optional(list(solid, 'a list of solids', 0)),
    outline: optional(shape),
    holes: optional(list(shape, 'a list of shapes', 0)),
    size: optional(positiveValue),
    spots: optional(
      list(
        z.tuple([finite, finite, positive], { error: 'three numbers [x, y, size]' }),
        'a list of spots [x, y, size]',
        0,
        MOST_SPOTS,
      ),
    ),
    file: optional(text),
    data: optional(z.union([text, bytes], { error: 'the bytes or the text of a Gmsh file' })),
    scale: optional(positive),
    split: optional(whole(0, 8)),
    axisymmetric: optional(z.boolean({ error: 'true or false' })),
  }),
  velocity: optional(
    mapping({
      rule: optional(perAxis(choice('uniform', 'half-range'), 'uniform or half-range')),
      cutoff: optional(perAxis(positive, 'a positive number')),
      points: optional(perAxis(multiple(2, 4, MOST_POINTS, POINTS), POINTS)),
      transverse: optional(
        mapping({ cutoff: optional(positive), points: optional(multiple(4, 8, MOST_POINTS)) }),
      ),
      modes: optional(multiple(4, FEWEST_MODES, MOST_MODES)),
      directions: optional(
        z.literal(DIRECTION_COUNTS, { error: listOf(DIRECTION_COUNTS.map(String)) }),
      ),
    }),
  ),
  initial: z.union([initialState, list(initialState, 'one or more states')], {
    error: 'a state such as { density: 1, temperature: 1 }, or a list of states',
  }),
  // Which other names there are depends on the mesh.
  boundaries: z.catchall(
    mapping({
      x: boundary,
      y: boundary,
      left: boundary,
      right: boundary,
      bottom: boundary,
      top: boundary,
    }),
    boundary,
  ),
  force: optional(vector('[ax, ay]')),
  model: optional(choice('hybrid', 'kinetic', 'navier-stokes', 'euler')),
  hybrid: optional(
    mapping({
      indicator: optional(choice('relative', 'local', 'filbet-xiong', 'realizability')),
      tolerance: optional(between(1e-6, 0.5)),
      toKinetic: optional(threshold),
      toFluid: optional(threshold),
      kineticWhere: optional(condition),
    }),
  ),
  time: optional(
    mapping({
      end: optional(threshold),
      method: optional(choice('explicit', 'implicit')),
      step: optional(positive),
      cfl: optional(share('a number above 0, up to 1')),
      tolerance: optional(between(LEAST_TIME_TOLERANCE, 0.1)),
      order: optional(whole(1, 3)),
    }),
  ),
  limiter: optional(choice('none', 'positivity', 'shock')),
  steady: optional(
    z.union(
      [
        z.boolean(),
        mapping({
          method: optional(choice('sweeps', 'marching')),
          tolerance: optional(between(1e-14, 0.1)),
          maxIterations: optional(whole(1, 1e12)),
        }),
      ],
      { error: 'true, false or { method, tolerance, maxIterations }' },
    ),
  ),
  output: optional(
    mapping({
      every: optional(positive),
      times: optional(list(threshold, 'a list of times', 1, LONGEST_NUMBER_LIST)),
      distributionAt: optional(list(place, 'a list of points such as [[0.5, 0.5]]')),
      probes: optional(
        list(
          mapping({ name: text, at: place }),
          'a list of probes such as [{ name: middle, at: [0.5, 0.5] }]',
          0,
        ),
      ),
      sections: optional(
        list(
          mapping({ name: text, from: point, to: point }),
          'a list of sections such as [{ name: gate, from: [1, 0], to: [1, 1] }]',
          0,
        ),
      ),
    }),
  ),
  accuracy: optional(
    z.union([choice('estimate', 'none'), between(1e-6, 0.5)], {
      error: 'estimate, none, or a share from 1e-6 to 0.5, such as 0.01 for 1%',
    }),
  ),
}) satisfies z.ZodMiniType<Case>;
