// Cases on shapes, and seeded random outlines.
import { examples } from 'knudsen';
import fc from 'fast-check';

export const WALL = { type: 'wall', temperature: 1 };
export const AT_REST = { density: 1, temperature: 1 };

export const circle = (x, y, radius, more) => ({ circle: { centre: [x, y], radius }, ...more });
export const rectangle = (x, y, more) => ({ rectangle: { x, y }, ...more });

/** A case that only makes its mesh. */
export const meshCase = (mesh, boundaries = { default: WALL }) => ({
  gas: { epsilon: 1 },
  model: 'euler',
  mesh,
  initial: AT_REST,
  boundaries,
  time: { end: 0 },
});

export const turner = (degrees) => {
  const [cosine, sine] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return (x, y) => [cosine * x - sine * y, sine * x + cosine * y];
};

/** A rectangle from the origin, with the names of its sides. */
export function turnedRectangle(degrees, width, height) {
  const turn = turner(degrees);
  const corners = { left: [0, 0], bottom: [width, 0], right: [width, height], top: [0, height] };
  return { path: Object.entries(corners).map(([name, corner]) => ({ name, to: turn(...corner) })) };
}

export function turnedCavity(degrees) {
  const { top } = examples.cavity.boundaries;
  return {
    ...examples.cavity,
    mesh: { outline: turnedRectangle(degrees, 1, 1) },
    boundaries: { default: WALL, top: { ...top, velocity: turner(degrees)(...top.velocity) } },
  };
}

/** The upper half, with the stream along x. */
export function pastCylinder(
  gas,
  stream,
  temperature,
  diameter = 1,
  [front, back, top] = [2, 2, 2.5],
) {
  const inflow = { type: 'inflow', ...stream };
  return {
    gas,
    mesh: {
      outline: rectangle([-front * diameter, back * diameter], [0, top * diameter]),
      holes: [circle(0, 0, diameter / 2, { name: 'cylinder' })],
    },
    initial: stream,
    boundaries: {
      x: inflow,
      top: inflow,
      bottom: 'symmetry',
      cylinder: { type: 'wall', temperature },
    },
    steady: true,
    accuracy: 'none',
  };
}

/** On the whole of a diffuse cylinder of unit diameter in free flight, from what a flat element of a wall gets. */
export function freeMolecularDrag(speed, wallTemperature) {
  const [ANGLES, SPEEDS] = [200, 4000];
  let drag = 0;
  for (let angle = Math.PI / ANGLES; angle < 2 * Math.PI; angle += (2 * Math.PI) / ANGLES) {
    const [towards, along] = [speed * Math.cos(angle), speed * Math.sin(angle)];
    const step = (speed + 9) / SPEEDS;
    let [mass, push] = [0, 0];
    for (let normal = step / 2; normal < speed + 9; normal += step) {
      const arriving =
        (step * normal * Math.exp(-((normal - towards) ** 2) / 2)) / Math.sqrt(2 * Math.PI);
      [mass, push] = [mass + arriving, push + arriving * normal];
    }
    const pressure = push + mass * Math.sqrt((Math.PI * wallTemperature) / 2);
    drag += (Math.PI / ANGLES) * (pressure * Math.cos(angle) + mass * along * Math.sin(angle));
  }
  return drag;
}

const between = (min, max) =>
  fc.integer({ min: 0, max: 1e6 }).map((share) => min + (share * (max - min)) / 1e6);

/** A star of lines and gentle arcs, which cannot cross itself, with holes anywhere over its middle. */
export const randomMesh = fc
  .record({
    rays: fc.array(
      fc.tuple(between(0.25, 1), between(-0.3, 0.3), fc.constantFrom(0, 0, 0.03, -0.03)),
      { minLength: 5, maxLength: 14 },
    ),
    holes: fc.array(
      fc.tuple(between(-0.1, 0.1), between(-0.1, 0.1), between(0.01, 0.12), fc.boolean()),
      { maxLength: 1 },
    ),
    bite: between(0, 0.2),
    scale: fc.constantFrom(1, 1e-6, 300),
  })
  .map(({ rays, holes, bite, scale }) => {
    const corners = rays.map(([radius, jitter], at) =>
      turner((360 * (at + jitter)) / rays.length)(scale * radius, 0),
    );
    const path = corners.map((to, at) => {
      const [from, lift] = [corners.at(at - 1), rays[at][2]];
      return {
        to,
        through: lift
          ? [
              (from[0] + to[0]) / 2 + lift * (to[1] - from[1]),
              (from[1] + to[1]) / 2 - lift * (to[0] - from[0]),
            ]
          : undefined,
      };
    });
    const inner = holes.map(([x, y, size, isRound]) =>
      isRound
        ? circle(scale * x, scale * y, scale * size)
        : rectangle([scale * x, scale * (x + size)], [scale * y, scale * (y + size / 3)]),
    );
    return {
      outline: { path },
      holes: [...inner, ...(bite > 0.05 ? [circle(...corners[0], scale * bite)] : [])],
    };
  });

/** In degrees, over the triangles of a result. */
export function leastAngles({ mesh: { points, corners } }) {
  return Array.from({ length: corners.length / 4 }, (_, cell) => {
    const places = Array.from(corners.subarray(4 * cell, 4 * cell + 3), (point) =>
      points.subarray(2 * point),
    );
    const [a, b, c] = places
      .map(([x, y], at) => Math.hypot(x - places[(at + 1) % 3][0], y - places[(at + 1) % 3][1]))
      .sort((one, other) => one - other);
    return (Math.acos((b * b + c * c - a * a) / (2 * b * c)) * 180) / Math.PI;
  });
}

/** Of the example `coaxial`, as the table has them. The speed is a mean round the circle. */
export function coaxialFigures(result) {
  const speeds = Array.from({ length: 200 }, (_, index) => {
    const [x, y] = turner(1.8 * index)(1, 0);
    const { ux, uy } = result.sample(1.5 * x, 1.5 * y);
    return uy * x - ux * y;
  });
  return [
    (result.summary.boundaries.rotor.shear * Math.sqrt(2 * Math.PI)) / 0.01,
    speeds.reduce((sum, each) => sum + each) / 200 / 0.01,
  ];
}

/** The root mean square of a function of the gas, at points spread evenly over what part of a box holds gas. */
export function rootMeanSquare(result, of) {
  const [[left, right], [bottom, top]] = [result.edges.x, result.edges.y];
  const values = Array.from({ length: 1500 }, (_, index) => {
    const [x, y] = [
      left + (right - left) * ((index * 0.6180339887) % 1),
      bottom + ((top - bottom) * (index + 0.5)) / 1500,
    ];
    return of(x, y);
  }).filter((value) => value !== undefined);
  return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
}
