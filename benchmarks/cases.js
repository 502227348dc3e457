import { examples } from 'knudsen';
import { WAVE_2D, unit, vary, withModel } from '../test/support/cases.js';

export function riemann(model, epsilon = 1e-3, cells = 80) {
  const axis = { from: -0.5, to: 0.5, cells };
  const changes = { gas: { epsilon }, mesh: { x: axis, y: axis }, time: { step: 0.04 / cells } };
  return withModel(vary(examples['riemann-2d'], changes), model);
}

/** The yardstick's periodic wave. */
export function wave(cells, points, degree = 1) {
  return vary(WAVE_2D, {
    mesh: { x: unit(cells), y: unit(cells), degree },
    velocity: { points },
    model: 'kinetic',
    limiter: 'none',
    time: { step: 1e-4, order: 1 },
  });
}

/** The paper's timing case: 200,000 steps on 40 equal cells. */
export const EVAPORATION = vary(examples['evaporation-weak'], {
  mesh: { x: unit(40) },
  time: { end: 40, step: 2e-4 },
});

export function forSteps(input, steps) {
  return vary(input, { time: { end: steps * input.time.step } });
}

/** An update is one velocity node at one node of a 2D mesh, for one step. */
export function updatesPerStep({ mesh, velocity }) {
  return mesh.x.cells * mesh.y.cells * ((mesh.degree + 1) * velocity.points) ** 2;
}
