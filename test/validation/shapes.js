// Shapes, at the default mesh and velocity grid.
import { examples, simulate } from 'knudsen';
import { largest } from '../support/measures.js';
import { COAXIAL, LOFTHOUSE } from '../support/published.js';
import {
  AT_REST,
  coaxialFigures,
  freeMolecularDrag,
  pastCylinder,
  turnedCavity,
} from '../support/shapes.js';
import { near } from './checks.js';

export async function* shapes() {
  const plain = { accuracy: 'none' };
  for (const [rarefaction, ...expected] of COAXIAL) {
    const figures = coaxialFigures(
      await simulate({ ...examples.coaxial, gas: { rarefaction }, ...plain }),
    );
    for (const [index, name] of ['shear', 'speed'].entries())
      yield near(
        `Coaxial cylinders, δ = ${rarefaction}: ${name}`,
        figures[index],
        expected[index],
        0.003,
      );
  }
  const [upright, turned] = [
    await simulate({ ...examples.cavity, ...plain }),
    await simulate({ ...turnedCavity(30), ...plain }),
  ];
  for (const side of ['top', 'left', 'right', 'bottom']) {
    for (const load of ['shear', 'heatFlux']) {
      const [found, expected] = [turned, upright].map(({ summary }) =>
        Math.abs(summary.boundaries[side][load]),
      );
      yield near(`The cavity turned by 30°: ${load} on the ${side}`, found, expected, 0.005);
    }
  }
  for (const [speed, wall] of [
    [0.1, 1],
    [1, 1],
    [4, 2],
  ]) {
    const { summary } = await simulate(
      pastCylinder({ knudsen: 1e6 }, { ...AT_REST, velocity: speed }, wall),
    );
    yield near(
      `A cylinder in free flight at a speed of ${speed}: drag`,
      2 * summary.boundaries.cylinder.force[0],
      freeMolecularDrag(speed, wall),
      0.005,
    );
  }
}

export async function* hypersonic() {
  const gas = {
    species: { mass: 6.63e-26, viscosity: 5.07e-5, referenceTemperature: 1000 },
    viscosityExponent: 0.734,
  };
  for (const [name, molecules, velocity, wall, drag, heatFlux] of LOFTHOUSE) {
    const stream = { density: molecules * gas.species.mass, temperature: 200, velocity };
    const input = pastCylinder(
      gas,
      stream,
      wall,
      0.3048,
      molecules < 1e20 ? [3, 2, 3] : [1.5, 1.5, 2],
    );
    const { x: left, ...others } = input.boundaries;
    const { summary, loads, x } = await simulate({
      ...input,
      boundaries: { ...others, left, right: 'outflow' },
    });
    const title = `${name} (${x.length} cells, ${summary.iterations} sweeps, ${summary.seconds.toFixed(0)} s)`;
    yield near(
      `${title}: drag`,
      summary.converged ? 2 * summary.boundaries.cylinder.force[0] : NaN,
      drag,
      0.03,
    );
    yield near(
      '  its peak heat flux',
      largest(loads.filter(({ boundary }) => boundary === 'cylinder').map((face) => face.heatFlux)),
      heatFlux,
      0.06,
    );
  }
}
