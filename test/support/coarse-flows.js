// Flows on deliberately coarse settings, and some of their loads. The true values are `known`, or else
// come from the far finer run that `fine` describes. The safety factors were chosen on the first set alone.
import { examples } from 'knudsen';
import { unit, vary } from './cases.js';
import { faultCase } from './faults.js';
import { sum } from './measures.js';
import { COUETTE, FOURIER } from './published.js';

const wall = (temperature = 1, velocity) => ({ type: 'wall', temperature, velocity });
const vessel = (pressure) => ({ type: 'inflow', pressure, temperature: 1 });
const AT_REST = { density: 1, temperature: 1 };
const DRIVE = 1e-3;

const plates = (rarefaction, mesh, right, more) => ({
  gas: { rarefaction },
  mesh,
  initial: AT_REST,
  boundaries: { left: wall(), right },
  steady: true,
  ...more,
});

function couette(rarefaction, mesh, more) {
  const [, share] = COUETTE.find(([each]) => each === rarefaction);
  return {
    input: plates(rarefaction, mesh, wall(1, [0, DRIVE]), more),
    known: { 'left.shear': (share * DRIVE) / Math.sqrt(2 * Math.PI) },
  };
}

/** The gap in temperature is so small that the tables' linearisation is off by less than the mesh is. */
function fourier(rarefaction, mesh, more) {
  const [, share] = FOURIER.find(([each]) => each === rarefaction);
  return {
    input: plates(rarefaction, mesh, wall(1 + 1e-5), { steady: { tolerance: 1e-12 }, ...more }),
    known: { 'left.heatFlux': share * 1e-5 * Math.sqrt(2 / Math.PI) },
  };
}

/** So many times the cells in every segment, crowded towards its ends, at degree 2. */
function finer(input, times, more = {}, stretch = 12) {
  const cut = (axis) =>
    axis && [axis].flat().map((segment) => ({ ...segment, cells: times * segment.cells, stretch }));
  return {
    ...input,
    mesh: { ...input.mesh, x: cut(input.mesh.x), y: cut(input.mesh.y), degree: 2 },
    velocity: undefined,
    ...more,
  };
}

const againstFiner = (input, loads, ...how) => ({ input, loads, fine: finer(input, ...how) });
const points = (count, cutoff) => ({ velocity: { points: count, cutoff } });

const cavity = (rarefaction, cells, more) =>
  vary(examples.cavity, {
    gas: { ...examples.cavity.gas, rarefaction },
    mesh: { x: unit(cells), y: unit(cells) },
    ...more,
  });

const segments = (edges, counts) =>
  counts.map((cells, index) => ({ from: edges[index], to: edges[index + 1], cells }));

const slit = (rarefaction, downstream) => ({
  gas: { rarefaction, collision: 'shakhov' },
  mesh: {
    x: segments([-3, 0, 0.5, 3.5], [3, 2, 3]),
    y: segments([0, 0.5, 3], [2, 3]),
    solids: [{ name: 'plate', x: [0, 0.5], y: [0.5, 3], boundary: wall() }],
  },
  initial: [
    { pressure: 1, temperature: 1 },
    { where: 'x > 0.25', pressure: downstream, temperature: 1 },
  ],
  boundaries: { left: vessel(1), right: vessel(downstream), y: 'symmetry' },
  steady: true,
});

const block = (knudsen, speed, temperature) => {
  const stream = { ...AT_REST, velocity: speed };
  return {
    gas: { knudsen, collision: 'shakhov', viscosityExponent: 0.81 },
    mesh: {
      x: segments([-3, -0.5, 0.5, 3], [4, 2, 3]),
      y: segments([0, 0.5, 3], [2, 3]),
      solids: [{ name: 'block', x: [-0.5, 0.5], y: [0, 0.5], boundary: wall(temperature) }],
    },
    initial: stream,
    boundaries: {
      x: { type: 'inflow', ...stream },
      top: { type: 'inflow', ...stream },
      bottom: 'symmetry',
    },
    steady: true,
  };
};

/** Gas that runs into a wall, and the shock that stops it. */
const piston = (epsilon, speed, cells, more) => ({
  gas: { epsilon },
  mesh: { x: unit(cells) },
  initial: { ...AT_REST, velocity: -speed },
  boundaries: { left: wall(), right: { type: 'inflow', ...AT_REST, velocity: -speed } },
  time: { end: 0.3 },
  ...more,
});

/** A wall that suddenly moves or warms. */
const sudden = (epsilon, left, mesh, time) => ({
  gas: { epsilon },
  mesh,
  initial: AT_REST,
  boundaries: { left, right: wall() },
  time,
});

const kinetic = (count, end) => ({ ...points(count), model: 'kinetic', time: { end } });

export const TUNING_SET = {
  'Couette, δ = 1, 2 cells': couette(1, { x: unit(2) }),
  'Couette, δ = 20, degree 0': couette(20, { x: unit(10), degree: 0 }),
  'Couette, δ = 0.1, 12 even velocities': couette(
    0.1,
    { x: unit(8) },
    { velocity: { rule: 'uniform', cutoff: 5, points: 12 } },
  ),
  'Fourier, δ = 10, 3 cells': fourier(10, { x: unit(3) }),
  'Cavity, δ = 12, 4 × 4': againstFiner(
    cavity(12, 4),
    ['top.shear', 'top.heatFlux', 'left.heatFlux', 'bottom.shear'],
    6,
    points(32, 6),
  ),
  'Cavity, δ = 100, 8 × 8': againstFiner(
    cavity(100, 8),
    ['top.shear', 'top.heatFlux', 'right.shear'],
    5,
    points(24, 6),
    30,
  ),
  'Slit, δ = 1': againstFiner(
    slit(1, 0.5),
    ['left.massFlux', 'plate.force.0', 'plate.heat'],
    3,
    points(40, 6.2),
  ),
  'Block, Mach 2': againstFiner(
    block(0.2, 2.582, 1.5),
    ['block.force.0', 'block.force.1', 'block.heat'],
    4,
    points(36),
    6,
  ),
  'Heated beam': againstFiner(
    faultCase('beam-force'),
    ['beam.force.1', 'beam.heat', 'bottom.heatFlux'],
    2,
    points(22, 1550),
    10,
  ),
  'Piston, ε = 0.01, 12 cells': againstFiner(
    piston(0.01, 1.5, 12),
    ['left.pressure', 'left.heatFlux'],
    8,
    kinetic(64, 0.3),
    6,
  ),
  'Sudden heating, long steps': againstFiner(
    sudden(0.05, wall(1.5), { x: unit(20), degree: 0 }, { end: 0.5 }),
    ['left.heatFlux', 'left.pressure', 'right.pressure'],
    3,
    kinetic(64, 0.5),
    4,
  ),
  'Couette, δ = 100, 3 cells': couette(100, { x: unit(3) }),
  'Couette, δ = 3, 1 cell of degree 2': couette(3, { x: unit(1), degree: 2 }),
  'Fourier, δ = 1, degree 0': fourier(1, { x: unit(4), degree: 0 }),
  'Fourier, δ = 0.1, 10 velocities': fourier(
    0.1,
    { x: unit(8) },
    { velocity: { cutoff: 4, points: 10 } },
  ),
  'Cavity, δ = 1, 3 × 3, 12 velocities': againstFiner(
    cavity(1, 3, points(12)),
    ['top.shear', 'top.heatFlux', 'right.heatFlux', 'left.pressure'],
    6,
    points(44, 6),
  ),
  'Cavity, δ = 30, degree 0': againstFiner(
    cavity(30, 10, { mesh: { x: unit(10), y: unit(10), degree: 0 } }),
    ['top.shear', 'top.heatFlux', 'left.shear'],
    3,
    points(26, 6),
    20,
  ),
  'Slit, δ = 20': againstFiner(
    slit(20, 0.8),
    ['right.massFlux', 'plate.force.0', 'plate.force.1'],
    4,
    points(28, 6),
  ),
  'Block, Mach 4': againstFiner(
    block(0.5, 5.2, 2),
    ['block.force.0', 'block.heat'],
    3,
    points(48),
    6,
  ),
  'Block, Mach 0.3': againstFiner(
    block(0.05, 0.39, 1.1),
    ['block.force.0', 'block.heat'],
    4,
    points(28, 6.5),
  ),
  'Evaporation, 4 cells': againstFiner(
    {
      ...plates(30, { x: unit(4) }),
      boundaries: {
        left: { type: 'phase-change', pressure: 1.5, temperature: 1.1 },
        right: { type: 'phase-change', pressure: 1, temperature: 1 },
      },
    },
    ['left.massFlux', 'right.heatFlux'],
    20,
    points(64, 7),
    50,
  ),
  'Piston, ε = 0.03, degree 0': againstFiner(
    piston(0.03, 3, 20, { mesh: { x: unit(20), degree: 0 } }),
    ['left.pressure', 'left.heatFlux'],
    5,
    kinetic(96, 0.3),
    6,
  ),
  'Sudden sliding, 5 cells': againstFiner(
    sudden(0.1, wall(1, [0, 0.5]), { x: unit(5) }, { end: 0.6 }),
    ['left.shear', 'left.heatFlux', 'right.shear'],
    6,
    kinetic(32, 0.6),
    4,
  ),
};

const heated = (rarefaction, cells, temperature) => ({
  gas: { rarefaction, collision: 'es-bgk' },
  mesh: { x: unit(cells), y: unit(cells) },
  initial: AT_REST,
  boundaries: { x: wall(), top: wall(), bottom: wall(temperature) },
  steady: true,
});

export const HELD_OUT_SET = {
  'Couette, δ = 10, 2 cells': couette(10, { x: unit(2) }),
  'Couette, δ = 100, degree 0': couette(100, { x: unit(30), degree: 0 }),
  'Couette, δ = 0.01, 10 velocities': couette(
    0.01,
    { x: unit(3) },
    { velocity: { cutoff: 4.5, points: 10 } },
  ),
  'Fourier, δ = 10, 1 cell': fourier(10, { x: unit(1) }),
  'Cavity, δ = 4, 5 × 5': againstFiner(
    cavity(4, 5),
    ['top.shear', 'top.heatFlux', 'bottom.shear'],
    4,
    points(32, 6),
  ),
  'Cavity, δ = 300, 6 × 6': againstFiner(
    cavity(300, 6),
    ['top.shear', 'left.shear', 'top.heatFlux'],
    6,
    points(20, 6),
    100,
  ),
  'Warm floor, δ = 20, 4 × 4': againstFiner(
    heated(20, 4, 1.5),
    ['bottom.heatFlux', 'top.heatFlux', 'left.pressure'],
    6,
    points(26, 7),
    30,
  ),
  'Slit, δ = 5, into a tenth': againstFiner(
    slit(5, 0.1),
    ['left.massFlux', 'plate.force.0', 'plate.heat'],
    3,
    points(36, 7),
  ),
  'Block, Mach 1.2': againstFiner(
    block(0.1, 1.55, 1),
    ['block.force.0', 'block.force.1', 'block.heat'],
    3,
    points(30, 8),
    8,
  ),
  'Piston, ε = 0.05, 6 cells': againstFiner(
    piston(0.05, 2, 6),
    ['left.pressure', 'left.heatFlux'],
    8,
    kinetic(64, 0.3),
    6,
  ),
  'Sudden cooling, degree 0': againstFiner(
    sudden(0.2, wall(0.6), { x: unit(8), degree: 0 }, { end: 0.7 }),
    ['left.heatFlux', 'left.pressure', 'right.heatFlux'],
    6,
    kinetic(64, 0.7),
    4,
  ),
};

export const loadAt = (boundaries, path) =>
  path.split('.').reduce((part, key) => part[key], boundaries);

/** The cells of `fine` that overlap one of another mesh, and two Gauss points in each overlap, with their weights. */
function pointsWithin(edges, index, fineEdges) {
  if (edges.length === 0) return [[undefined, 1]];
  const [from, to] = edges.subarray(index);
  const cuts = [
    from,
    ...fineEdges.filter(
      (edge) => edge > from + 1e-9 * (to - from) && edge < to - 1e-9 * (to - from),
    ),
    to,
  ];
  return cuts
    .slice(1)
    .flatMap((end, at) =>
      [-1, 1].map((sign) => [
        (cuts[at] + end + (sign * (end - cuts[at])) / Math.sqrt(3)) / 2,
        (end - cuts[at]) / 2,
      ]),
    );
}

/** The true errors of a result's cell means, as `summary.errors.fields` defines them. */
export function fieldErrors(result, fine) {
  const cells = [...result.solid.keys()]
    .filter((cell) => !result.solid[cell])
    .map((cell) => {
      const sums = [0, 0, 0, 0, 0];
      for (const [y, height] of pointsWithin(
        result.edges.y,
        Math.floor(cell / result.x.length),
        fine.edges.y,
      )) {
        for (const [x, width] of pointsWithin(
          result.edges.x,
          cell % result.x.length,
          fine.edges.x,
        )) {
          const { density, ux, uy, pressure } = fine.sample(x, y);
          [
            1,
            density,
            density * ux,
            density * uy,
            3 * pressure + density * (ux * ux + uy * uy),
          ].forEach((value, at) => (sums[at] += width * height * value));
        }
      }
      const [volume, mass, ux, uy] = [sums[0], sums[1], sums[2] / sums[1], sums[3] / sums[1]];
      const { fields } = result;
      return {
        volume,
        truth: [mass / volume, ux, uy, (sums[4] / mass - ux * ux - uy * uy) / 3],
        found: [
          fields.density[cell],
          fields.ux[cell],
          fields.uy[cell],
          fields.pressure[cell] / fields.density[cell],
        ],
      };
    });
  const mean = (of) =>
    sum(cells.map((cell) => cell.volume * of(cell))) / sum(cells.map(({ volume }) => volume));
  const means = [0, 1, 2, 3].map((part) => mean(({ truth }) => truth[part]));
  const parts = { density: [0], velocity: [1, 2], temperature: [3] };
  const units = { density: means[0], velocity: Math.sqrt(means[3]), temperature: means[3] };
  const norm = (name, other) =>
    Math.sqrt(
      mean((cell) => sum(parts[name].map((part) => (cell.truth[part] - other(cell, part)) ** 2))),
    ) / units[name];
  const spreadOf = (name) => norm(name, (_, part) => means[part]);
  const floor = 1e-3 * Math.max(...Object.keys(parts).map(spreadOf));
  return Object.fromEntries(
    Object.keys(parts).map((name) => [
      name,
      norm(name, ({ found }, part) => found[part]) / Math.max(floor, spreadOf(name)),
    ]),
  );
}
