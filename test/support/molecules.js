// Flows that measure a molecular gas's properties.
import { createSimulation } from 'knudsen';
import { solve } from './benchmarks.js';
import { largest, sum } from './measures.js';
import { ALSMEYER_NITROGEN, MOLECULES } from './published.js';

const [TEMPERATURE, PRESSURE] = [300, 1000];

/** What the tables say of a species, in SI units. */
export function tabled(species) {
  const [molarMass, viscosity, conductivity, gamma] = MOLECULES[species];
  const constant = 8314.46 / molarMass;
  const sound = Math.sqrt(gamma * constant * TEMPERATURE);
  return { constant, gamma, sound, viscosity: viscosity / 1e6, conductivity: conductivity / 1e3 };
}

/** Midway between plates that slide and differ in temperature, and are some hundred free paths apart. */
export async function transportOf(species, more) {
  const { viscosity, sound } = tabled(species);
  const gap = (1000 * viscosity * sound) / PRESSURE;
  const wall = (sign) => ({
    type: 'wall',
    temperature: TEMPERATURE + sign,
    velocity: [0, sign / 10],
  });
  const result = await solve({
    gas: { species, ...more },
    mesh: { x: { from: 0, to: gap, cells: 16, stretch: 50 }, degree: 2 },
    initial: { pressure: PRESSURE, temperature: TEMPERATURE },
    boundaries: { left: wall(-1), right: wall(1) },
    steady: true,
    accuracy: 'none',
  });
  const slope = (name) =>
    (result.sample(0.55 * gap)[name] - result.sample(0.45 * gap)[name]) / (0.1 * gap);
  const { pxy, qx } = result.sample(gap / 2);
  return {
    viscosity: -pxy / slope('uy'),
    conductivity: -qx / slope('temperature'),
    sweeps: result.summary.iterations,
  };
}

/** From the phase and the decay of a weak sound wave, which is slow beside the exchange of energy. */
export async function soundIn(species, { model = 'kinetic', ...more } = {}) {
  const { constant, gamma, sound, viscosity, conductivity } = tabled(species);
  const frequency = ((species === 'hydrogen' ? 2e-4 : 4e-3) * PRESSURE) / viscosity;
  const [wave, density] = [frequency / sound, PRESSURE / (constant * TEMPERATURE)];
  const [length, shape] = [(2 * Math.PI) / wave, `1e-5*sin(${wave}*x)`];
  const simulation = await createSimulation({
    gas: { species, ...more },
    mesh: { x: { from: 0, to: length, cells: 12 }, degree: 3 },
    initial: {
      density: `${density}*(1 + ${shape})`,
      pressure: `${PRESSURE}*(1 + ${gamma}*${shape})`,
      velocity: `${sound}*${shape}`,
    },
    boundaries: { x: 'periodic' },
    model,
    limiter: 'none',
  });
  const waves = [];
  for (const phase of [0.5, 0.5 + Math.PI]) {
    await simulation.advanceTo(phase / frequency);
    const result = simulation.snapshot();
    const angles = Array.from({ length: 240 }, (_, at) => (2 * Math.PI * (at + 0.5)) / 240);
    const heights = angles.map((angle) => {
      const { ux, pressure } = result.sample(angle / wave);
      return ux + (pressure - PRESSURE) / (density * sound);
    });
    waves.push(
      [Math.sin, Math.cos].map((of) =>
        sum(angles.map((angle, at) => heights[at] * of(angle - phase))),
      ),
    );
  }
  const given = simulation.snapshot().summary.case.gas.bulkViscosity;
  simulation.dispose();
  const [early, late] = waves.map(([real, imaginary]) => ({
    size: Math.hypot(real, imaginary),
    lead: -Math.atan2(imaginary, real),
  }));
  const decay = (Math.log(early.size / late.size) * frequency) / Math.PI;
  const conduction = (conductivity * (gamma - 1) ** 2) / (gamma * constant);
  const bulkViscosity = ((2 * density * decay) / wave ** 2 - conduction) / viscosity - 4 / 3;
  return { sound: sound * (1 + (late.lead - early.lead) / Math.PI), bulkViscosity, given };
}

/** Behind a shock, in units of the state ahead of it. */
export function rankineHugoniot(mach, gamma) {
  const density = ((gamma + 1) * mach ** 2) / ((gamma - 1) * mach ** 2 + 2);
  return { density, temperature: (1 + (2 * gamma * (mach ** 2 - 1)) / (gamma + 1)) / density };
}

/** The largest miss in normalised density. */
export async function nitrogenShockMiss() {
  const { constant, gamma, sound, viscosity } = tabled('nitrogen');
  const density = PRESSURE / (constant * TEMPERATURE);
  const path = (16 * viscosity) / (5 * density * Math.sqrt(2 * Math.PI * constant * TEMPERATURE));
  const jump = rankineHugoniot(1.53, gamma);
  const ahead = { density, temperature: TEMPERATURE, velocity: 1.53 * sound };
  const behind = {
    density: jump.density * density,
    temperature: jump.temperature * TEMPERATURE,
    velocity: ahead.velocity / jump.density,
  };
  const result = await solve({
    gas: { species: 'nitrogen' },
    mesh: { x: { from: -30 * path, to: 30 * path, cells: 60 } },
    initial: [ahead, { where: 'x > 0', ...behind }],
    boundaries: { left: { type: 'inflow', ...ahead }, right: { type: 'inflow', ...behind } },
    time: { end: (150 * path) / sound },
  });
  const rise = (x) => (result.sample(x * path).density / density - 1) / (jump.density - 1);
  let middle = -10;
  while (rise(middle) < 0.5) middle += 0.002;
  return largest(
    ALSMEYER_NITROGEN.map(([x, expected]) => Math.abs(rise(middle + 0.086 + x) - expected)),
  );
}
