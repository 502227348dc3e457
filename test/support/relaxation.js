import { createSimulation } from 'knudsen';

/**
 * Decay rates in a uniform gas, the first over p/μ. One periodic cell of degree 0 is such a gas,
 * but cannot be brought out of equilibrium. So this mixes two unlike states in a ring of two cells:
 * they even out long before the first collision, and leave a stress and a heat flux behind.
 */
export async function measurePrandtl(gas, axes) {
  const epsilon = 1000;
  const simulation = await createSimulation({
    gas: { epsilon, ...gas },
    mesh: { x: { from: 0, to: 2, cells: 2 }, degree: 0 },
    velocity: { rule: 'uniform', cutoff: 8, points: 20 },
    initial: [
      { density: 0.5, temperature: 0.8, velocity: [0.4, axes === 2 ? 0.3 : 0] },
      { where: 'x > 1', density: 1.5, temperature: 1.1, velocity: -0.2 },
    ],
    boundaries: { x: 'periodic' },
    model: 'kinetic',
    time: { order: 2 },
  });
  const states = [];
  for (const time of [100, 600]) {
    await simulation.advanceTo(time);
    states.push(simulation.snapshot().sample(0.5));
  }
  simulation.dispose();
  const rateOf = (quantity) => Math.log(quantity(states[0]) / quantity(states[1])) / 500;
  const stressRate = rateOf(({ pxx, pxy, pressure }) => pxx - pressure + pxy);
  return {
    prandtl: rateOf(({ qx, qy }) => qx + qy) / stressRate,
    stressRate: (stressRate * epsilon * Math.sqrt(Math.PI)) / 2,
  };
}
