// Varied flows on which the hybrid is compared with the kinetic model.
import { examples } from 'knudsen';
import { SOD, tube, unit, vary } from './cases.js';
import { largest, sum } from './measures.js';

const REST = { density: 1, temperature: 1 };
const wall = (temperature, velocity) => ({ type: 'wall', temperature, velocity });
const ring = { x: 'periodic' };
const torus = { x: 'periodic', y: 'periodic' };
const quarter = { from: -0.5, to: 0.5, cells: 32 };

/** The indicator's constants were chosen on these. */
export const TUNING_FLOWS = {
  "Sod's tube, ε = 1e-3": tube(SOD),
  'Sound of amplitude 1e-6, five periods': {
    gas: { knudsen: 3e-4 },
    mesh: { x: unit(24) },
    initial: {
      density: '1 + 1e-6*sin(2*pi*x)',
      pressure: '1 + 1.6667e-6*sin(2*pi*x)',
      velocity: '1.291e-6*sin(2*pi*x)',
    },
    boundaries: ring,
    time: { end: 4 },
  },
  'A pulse of amplitude 1e-4': {
    gas: { knudsen: 0.001 },
    mesh: { x: unit(100) },
    initial: { density: '1 + 1e-4*exp(-((x - 0.5)/0.02)^2)', temperature: 1 },
    boundaries: ring,
    time: { end: 0.2 },
  },
  'Thermal creep, 5%': {
    gas: { epsilon: 0.002 },
    mesh: { x: unit(8), y: unit(8) },
    initial: REST,
    boundaries: { x: 'periodic', y: wall('1 - 0.05*cos(2*pi*x)') },
    time: { end: 0.6 },
  },
  'Evaporation at 2%': {
    gas: { knudsen: 0.002 },
    mesh: { x: unit(60) },
    initial: REST,
    boundaries: {
      left: { type: 'phase-change', temperature: 1, pressure: 1 },
      right: { type: 'phase-change', temperature: 1.002, pressure: 1.02 },
    },
    time: { end: 2 },
  },
  'A hot spot in argon, 30 K, SI': {
    gas: { species: 'argon' },
    mesh: { x: { from: 0, to: 1e-3, cells: 60 } },
    initial: { pressure: 1e4, temperature: '300 + 30*exp(-((x - 5e-4)/5e-5)^2)' },
    boundaries: { x: 'outflow' },
    time: { end: 4e-6 },
  },
  'Four shocks, degree 0, 32²': vary(examples['riemann-2d'], {
    mesh: { x: quarter, y: quarter },
    velocity: { cutoff: 6, points: 36 },
    time: { step: 0.0015 },
  }),
  'A shear layer at Mach 0.4, 2D': {
    gas: { knudsen: 5e-4 },
    mesh: { x: unit(10), y: unit(20) },
    initial: { ...REST, velocity: ['0.5*tanh(3*sin(2*pi*y))', '0.05*sin(2*pi*x)'] },
    boundaries: torus,
    time: { end: 0.25 },
  },
  'A blast at a pressure ratio of 100, ε = 1e-5': tube([{ density: 10, pressure: 100 }, REST], {
    epsilon: 1e-5,
    cells: 120,
    end: 0.06,
  }),
};

/** These had no part in it. */
export const OTHER_FLOWS = {
  'Streams that collide at Mach 3, Shakhov': {
    ...tube(
      [
        { ...REST, velocity: 3.9 },
        { ...REST, velocity: -3.9 },
      ],
      { end: 0.15, cells: 80 },
    ),
    gas: { knudsen: 5e-4, collision: 'shakhov' },
  },
  'Sound of amplitude 1e-3 from an inlet': {
    gas: { knudsen: 0.001 },
    mesh: { x: unit(80) },
    initial: REST,
    boundaries: {
      left: { type: 'inflow', density: '1 + 1e-3*sin(30*t)', temperature: 1 },
      right: { type: 'inflow', ...REST },
    },
    time: { end: 1 },
  },
  'A wall that starts to slide at 1e-2, ES-BGK': {
    gas: { knudsen: 0.002, collision: 'es-bgk' },
    mesh: { x: unit(40) },
    initial: REST,
    boundaries: { left: wall(1, [0, 0.01]), right: wall(1) },
    time: { end: 1.5 },
  },
  'A hot spot of 1e-5, 2D, degree 2': {
    gas: { knudsen: 0.001 },
    mesh: { x: unit(9), y: unit(9), degree: 2 },
    initial: { pressure: 1, temperature: '1 + 1e-5*exp(-(x^2 + y^2)/0.04)' },
    boundaries: { x: 'symmetry', y: 'symmetry' },
    time: { end: 0.3 },
  },
  'Helium heated by a wall, 100 K, SI': {
    gas: { species: 'helium' },
    mesh: { x: { from: 0, to: 0.01, cells: 50, stretch: 3 } },
    initial: { pressure: 2000, temperature: 300 },
    boundaries: { left: wall(400), right: wall(300) },
    time: { end: 2e-5 },
  },
  'A ripple of 1e-6 on a stream': {
    gas: { knudsen: 2e-4 },
    mesh: { x: unit(60) },
    initial: { density: '1 + 1e-6*exp(-((x - 0.3)/0.05)^2)', temperature: 1, velocity: 0.7 },
    boundaries: ring,
    time: { end: 0.4 },
  },
  'A free shear layer of 0.3, 1D': {
    gas: { knudsen: 2e-4 },
    mesh: { x: unit(50) },
    initial: { ...REST, velocity: [0, '0.3*tanh((x - 0.5)/0.05)'] },
    boundaries: { x: 'symmetry' },
    time: { end: 0.6 },
  },
  'Creep along a cooled floor in neon, 1 K, SI': {
    gas: { species: 'neon' },
    mesh: { x: { from: 0, to: 1e-4, cells: 8 }, y: { from: 0, to: 1e-4, cells: 10 } },
    initial: { pressure: 1e5, temperature: 300 },
    boundaries: { x: 'symmetry', bottom: wall('300 - 1e4*x'), top: wall(300) },
    time: { end: 2e-7 },
  },
  'A shock that reflects from a wall, degree 2': tube([{ density: 3, pressure: 5 }, REST], {
    epsilon: 2e-4,
    cells: 50,
    degree: 2,
    end: 0.45,
    boundaries: { x: wall(1) },
  }),
};

/** The largest of the three errors that `hybrid.tolerance` bounds. */
export function hybridError(hybrid, kinetic) {
  const { edges, fields, solid } = kinetic;
  const widths = (axis) =>
    axis.length > 0 ? Array.from(axis.slice(1), (edge, at) => edge - axis[at]) : [1];
  const volumes = widths(edges.y)
    .flatMap((height) => widths(edges.x).map((width) => width * height))
    .map((volume, cell) => (solid[cell] ? 0 : volume));
  const meanOf = (valueAt) =>
    sum(volumes.map((volume, cell) => volume * valueAt(cell))) / sum(volumes);
  const mean = (name) => meanOf((cell) => fields[name][cell]);
  const norm = (names, valuesOf) =>
    Math.sqrt(
      sum(
        names.map((name) => {
          const other = valuesOf(name);
          return meanOf((cell) => (fields[name][cell] - (other[cell] ?? other)) ** 2);
        }),
      ),
    );
  const thermal = Math.sqrt(mean('pressure') / mean('density'));
  const sizes = [
    [['density'], mean('density')],
    [['temperature'], mean('temperature')],
    [['ux', 'uy'], thermal],
  ].map(([names, unit]) => ({
    departure: norm(names, mean) / unit,
    gap: norm(names, (name) => hybrid.fields[name]) / unit,
  }));
  const floor = 1e-3 * largest(sizes.map(({ departure }) => departure));
  return largest(sizes.map(({ departure, gap }) => gap / Math.max(departure, floor)));
}
