// Seeded cases such as users write, with every numerical setting at its default.
import { unit } from './cases.js';

/** Gives the next of a seeded series of choices. */
function chooser(seed) {
  const next = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  for (let turn = 0; turn < 5; turn++) next();
  return {
    between: (least, most) => Number((least + (most - least) * next()).toPrecision(3)),
    scale: (least, most) => Number((least * (most / least) ** next()).toPrecision(3)),
    oneOf: (...options) => options[Math.floor(options.length * next())],
  };
}

const SOUND = Math.sqrt(5 / 3);

/** One in five is 2D, and those are milder, since their velocity grids cost the square. */
export function ordinaryTransient(seed) {
  const { between, scale, oneOf } = chooser(7919 * seed + 1);
  const isPlane = seed % 5 === 4;
  const mach = oneOf(0, 0, between(0, 1), between(0, isPlane ? 6 : 12));
  const stream = { pressure: 1, temperature: 1, velocity: Number((SOUND * mach).toPrecision(3)) };
  const end = Number((between(0.2, 0.8) / (1 + mach / 2)).toPrecision(2));
  const later = (before, after) => oneOf(after, `if(t > ${end / 4}, ${after}, ${before})`);
  const other = () => ({ pressure: scale(isPlane ? 1e-3 : 1e-5, 1), temperature: scale(0.5, 2) });
  const wall = (axis) => {
    const slide = oneOf(0, 0, later(0, between(-2, 2)));
    return {
      type: 'wall',
      temperature: later(1, scale(0.4, isPlane ? 3 : 10)),
      velocity: axis === 0 ? [0, slide] : [slide, 0],
      accommodation: oneOf(1, 1, between(0, 1)),
    };
  };
  const side = (axis) =>
    oneOf(
      () => wall(axis),
      () => wall(axis),
      () => 'outflow',
      () => 'symmetry',
      () => 'vacuum',
      () => ({ type: 'inflow', ...other() }),
      () => ({ type: 'pressure', pressure: later(1, scale(0.01, 3)), temperature: 1 }),
      () => ({
        type: 'phase-change',
        pressure: later(1, scale(0.01, 10)),
        temperature: scale(0.7, 1.5),
      }),
    )();
  const inlet = {
    type: 'inflow',
    pressure: later(1, scale(0.5, 100)),
    temperature: later(1, scale(0.2, 3)),
    velocity: later(0, stream.velocity + between(0, 3)),
  };
  const degree = oneOf(1, 1, 1, 0, isPlane ? 1 : 2);
  return {
    gas: {
      knudsen: scale(1e-5, 100),
      collision: oneOf('bgk', 'es-bgk', 'shakhov', 'shakhov'),
      viscosityExponent: oneOf(0.5, 0.81, 1),
    },
    mesh: isPlane
      ? { x: unit(8), y: { from: 0, to: 0.5, cells: 4 }, degree }
      : { x: unit(oneOf(20, 40)), degree },
    initial: oneOf(stream, [stream, { where: 'x > 0.4', ...other() }]),
    boundaries: {
      ...(seed % 11 === 0
        ? { x: 'periodic' }
        : {
            left:
              mach > 1
                ? oneOf({ type: 'inflow', ...stream }, inlet)
                : oneOf(inlet, side(0), side(0)),
            right: side(0),
          }),
      ...(isPlane && { bottom: side(1), top: side(1) }),
    },
    time: { end },
  };
}

/** Edges that grow geometrically from a first width, out to a distance. */
function graded(from, to, cells, first) {
  let [low, high] = [1, 10];
  const reach = (ratio) => (first * (ratio ** cells - 1)) / (ratio - 1);
  for (let turn = 0; turn < 50; turn++) {
    if (reach((low + high) / 2) < Math.abs(to - from)) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  const edges = Array.from(
    { length: cells },
    (_, at) => from + ((to - from) * (high ** at - 1)) / (high ** cells - 1),
  );
  return [...edges, to].map((edge) => Number(edge.toPrecision(6))).sort((a, b) => a - b);
}

const joined = (...lists) => ({ edges: [...new Set(lists.flat())] });
const wallAt = (temperature, more) => ({ type: 'wall', temperature, ...more });

const STEADY_KINDS = {
  body({ between, scale, oneOf }) {
    const stream = {
      density: 1,
      temperature: 1,
      velocity: Number((SOUND * oneOf(between(0.05, 2), between(2, 12))).toPrecision(3)),
    };
    const far = { type: 'inflow', ...stream };
    const [height, first] = [oneOf(0.5, 0.5, 0.02), oneOf(0.05, 0.2)];
    return {
      mesh: {
        x: joined(graded(0, -2.5, 6, first), graded(0, 1, 3, 0.3), graded(1, 3.5, 5, 0.2)),
        y: joined(graded(0, height, height > 0.1 ? 2 : 1, height / 2), graded(height, 4, 7, first)),
        solids: [
          {
            name: 'body',
            x: [0, 1],
            y: [0, height],
            boundary: wallAt(scale(0.7, 4), { accommodation: oneOf(1, 1, 0.7) }),
          },
        ],
      },
      initial: stream,
      boundaries: {
        left: far,
        top: far,
        right: stream.velocity > 2 * SOUND ? 'outflow' : far,
        bottom: 'symmetry',
      },
    };
  },
  slit({ scale, oneOf }) {
    const [length, size, low] = [
      oneOf(0.2, 1, 5),
      oneOf(4, 10, 20),
      oneOf(0, 0, scale(1e-4, 0.1), 0.5, 0.95),
    ];
    const vessel = (pressure) =>
      pressure ? { type: 'inflow', pressure, temperature: 1 } : 'vacuum';
    return {
      mesh: {
        x: joined(
          graded(0, -size, 6, 0.15),
          graded(0, length, 4, length / 4),
          graded(length, length + size, 6, 0.15),
        ),
        y: joined([0, 0.3], graded(0.5, size, 6, 0.15)),
        solids: [{ name: 'plate', x: [0, length], y: [0.5, size], boundary: wallAt(1) }],
      },
      initial: { pressure: oneOf(1, `if(x < ${length / 2}, 1, ${low || 1e-3})`), temperature: 1 },
      boundaries: {
        left: vessel(1),
        right: vessel(low),
        top: vessel(`if(x < ${length / 2}, 1, ${low || 1e-9})`),
        bottom: 'symmetry',
      },
    };
  },
  pump({ scale, oneOf }) {
    const [rise, isClosed] = [scale(0.02, 1), oneOf(true, true, false)];
    const along = `1 + ${rise}*if(x < 0, ${isClosed ? 0 : '-x/4'}, if(x < 3, x/3, ${isClosed ? 1 : '1'}))`;
    return {
      mesh: {
        x: [
          { from: -4, to: 0, cells: 5 },
          { from: 0, to: 3, cells: 6 },
          { from: 3, to: 6, cells: 4 },
        ],
        y: [
          { from: 0, to: 0.5, cells: 3 },
          { from: 0.5, to: 3, cells: 4 },
        ],
        solids: [{ name: 'neck', x: [0, 3], y: [0.5, 3], boundary: wallAt(along) }],
      },
      initial: { density: 1, temperature: 1 },
      boundaries: {
        x: isClosed ? wallAt(along) : 'periodic',
        top: wallAt(along),
        bottom: 'symmetry',
      },
    };
  },
  cavity({ between, scale, oneOf }) {
    const axis = unit(oneOf(6, 12, 16), { stretch: oneOf(1, 3, 10) });
    return {
      mesh: { x: axis, y: axis, degree: oneOf(1, 1, 1, 0, axis.cells > 6 ? 1 : 2) },
      initial: { density: 1, temperature: 1 },
      boundaries: {
        x: wallAt(1),
        bottom: wallAt(oneOf(1, scale(0.5, 3))),
        top: wallAt(1, {
          velocity: oneOf(between(0, 0.3), between(0, 2.5)),
          accommodation: oneOf(1, 1, 0.5),
        }),
      },
      force: oneOf(undefined, undefined, undefined, [0, -between(0, 2)]),
    };
  },
};

/** Bodies, slits, pumps and cavities in turn. */
export function ordinarySteady(seed) {
  const choices = chooser(7919 * seed + 2);
  const { scale, oneOf } = choices;
  return {
    gas: {
      knudsen: scale(1e-4, 100),
      collision: oneOf('bgk', 'es-bgk', 'shakhov', 'shakhov'),
      viscosityExponent: oneOf(0.5, 0.81, 1),
    },
    ...Object.values(STEADY_KINDS)[seed % 4](choices),
    steady: true,
  };
}
