// Filbet and Xiong's cases, at their size.
import { examples, simulate } from 'knudsen';
import { simulateEach, unit, vary, withModel } from '../support/cases.js';
import { driftOf, largest, relativeL1, smallest, widthsOf } from '../support/measures.js';
import { atLeast, atMost, near } from './checks.js';

// Sone's coefficient for weak evaporation in the BGK model: p/p_w − 1 = C4 u/√2.
const C4 = -2.13204;

const hybridAndKinetic = (base) => simulateEach([base, withModel(base, 'kinetic')]);

export async function* riemann() {
  for (const [epsilon, error, share] of [
    [1e-3, 2.5e-4, 0.14],
    [1e-2, 1.5e-3, 0.6],
  ]) {
    const [hybrid, kinetic] = await hybridAndKinetic(
      vary(examples['riemann-2d'], { gas: { epsilon } }),
    );
    const name = `Riemann, ε = ${epsilon}`;
    yield atMost(
      `${name}: hybrid against kinetic, density, L1`,
      relativeL1(hybrid.fields.density, kinetic.fields.density),
      error,
    );
    yield atMost(`${name}: mean kinetic share`, hybrid.summary.kineticShare, share);
  }
}

export async function* evaporation() {
  for (const strength of ['weak', 'strong']) {
    for (const epsilon of [1e-1, 1e-2, 1e-3]) {
      const base = vary(examples[`evaporation-${strength}`], {
        gas: { epsilon },
        time: { end: 10 },
      });
      const [hybrid, kinetic] = await hybridAndKinetic(base);
      const name = `Evaporation, ${strength}, ε = ${epsilon}`;
      for (const field of ['density', 'temperature']) {
        const error = relativeL1(hybrid.fields[field], kinetic.fields[field], widthsOf(hybrid.x));
        yield atMost(`${name}: hybrid against kinetic, ${field}, L1`, error, 2e-3);
      }
    }
  }
  const weak = await simulate(vary(examples['evaporation-weak'], { gas: { epsilon: 1e-3 } }));
  const rise = weak.sample(0.9).temperature - weak.sample(0.1).temperature;
  yield atMost('Evaporation, weak, ε = 0.001, t = 100: T(0.9) − T(0.1), inverted', rise, -1e-3);
  // The same bulk pressure lies below that of one surface and above that of the other.
  const speed = (Math.SQRT2 * (1.02 - 1)) / (C4 * (1.02 + 1));
  yield near(
    'Evaporation, weak, ε = 0.001, t = 100: ux against Sone',
    weak.sample(0.5).ux,
    speed,
    0.02,
  );
}

export async function* ghost() {
  const [hybrid, kinetic] = await hybridAndKinetic(
    vary(examples['ghost-effect'], { time: { end: 0.5 } }),
  );
  const { temperature } = hybrid.fields;
  yield atMost(
    'Ghost effect, t = 0.5: hybrid against kinetic, temperature, L1',
    relativeL1(temperature, kinetic.fields.temperature),
    2e-3,
  );
  yield atMost('Ghost effect, t = 0.5: drift of mass', driftOf(hybrid).mass, 1e-12);
  yield atLeast('Ghost effect, t = 0.5: lowest temperature', smallest(temperature), 0.5);
  yield atMost('Ghost effect, t = 0.5: highest temperature', largest(temperature), 1.5);
}

/** With κ ∝ T, heat conduction makes T² harmonic; at the walls it is 9/8 − cos 2πx + cos(4πx)/8. */
function conducted(x, y) {
  const mode = (n) =>
    (Math.cos(2 * Math.PI * n * x) * Math.cosh(2 * Math.PI * n * (y - 0.5))) /
    Math.cosh(Math.PI * n);
  return Math.sqrt(9 / 8 - mode(1) + mode(2) / 8);
}

export async function* conduction() {
  for (const epsilon of [0.04, 0.02, 0.01, 0.005, 0.0025]) {
    const result = await simulate({
      gas: { epsilon },
      mesh: { x: unit(16), y: unit(20, { stretch: 20 }), degree: 2 },
      initial: { density: 1, temperature: 1 },
      boundaries: {
        x: 'periodic',
        y: { ...examples['ghost-effect'].boundaries.y, velocity: epsilon },
      },
      steady: true,
    });
    const places = Array.from({ length: 32 }, (_, index) => (index + 0.5) / 32);
    const gap = largest(
      places.map((x) => Math.abs(result.sample(x, 0.5).temperature - conducted(x, 0.5))),
    );
    const speed = largest(result.fields.ux).toPrecision(2);
    yield atLeast(
      `Ghost effect, steady, ε = ${epsilon} (top speed ${speed}): |T − conduction| at y = 0.5`,
      gap,
      0.005,
    );
  }
}
