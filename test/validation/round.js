// Axisymmetric flows.
import { LONG_TUBE, MOSS_CONE, ROUND_CLAUSING, SHORT_TUBES } from '../support/published.js';
import {
  bluntCone,
  concentricSpheres,
  freeSphere,
  longTube,
  shortTube,
  transmission,
} from '../support/round.js';
import { near } from './checks.js';

const costOf = ({ iterations, seconds }) => `${iterations} sweeps, ${seconds.toPrecision(2)} s`;

export async function* roundFlight() {
  for (const [length, degrees, expected] of ROUND_CLAUSING) {
    const { value, summary } = await transmission(length, degrees);
    const shape = degrees > 0 ? `Cone of ${degrees}°` : 'Tube';
    yield near(
      `${shape}, length ${length}: transmission (${costOf(summary)})`,
      value,
      expected,
      0.005,
    );
  }
  for (const speed of [0.5, 3]) {
    const { drag, heat, exact } = await freeSphere(speed, 2);
    yield near(`Sphere at speed ${speed}: drag`, drag, exact.drag, 0.005);
    yield near(`Sphere at speed ${speed}: heat`, heat, exact.heat, 0.005);
  }
}

export async function* longTubes() {
  for (const [rarefaction, expected] of LONG_TUBE) {
    const { value, summary } = await longTube(rarefaction);
    yield near(`Long tube, δ = ${rarefaction}: G_P (${costOf(summary)})`, value, expected, 0.007);
  }
  yield near(
    'Long tube, δ = 1000: Hagen-Poiseuille with slip',
    (await longTube(1000)).value,
    251.018,
    0.005,
  );
  yield near(
    'Concentric spheres, δ = 100: heat over Fourier with jumps',
    (await concentricSpheres(100)).value,
    1,
    0.005,
  );
}

export async function* shortTubes() {
  for (const [rarefaction, ...flows] of SHORT_TUBES.rows)
    for (const [index, length] of SHORT_TUBES.lengths.entries()) {
      // Later work disputes the table's longest tube in dense gas.
      if (length === 10 && rarefaction > 50) continue;
      const { value, summary } = await shortTube(rarefaction, length);
      yield near(
        `Length ${length}, δ = ${rarefaction}: W (${costOf(summary)})`,
        value,
        flows[index],
        0.02,
      );
    }
}

export async function* cone() {
  const { drag, heating, summary } = await bluntCone();
  yield near(`Mach 20 cone: drag (${costOf(summary)})`, drag, MOSS_CONE.drag, 0.03);
  yield near('Mach 20 cone: heating of the nose', heating, MOSS_CONE.heating, 0.1);
}
