// Single kernels against plain quadrature of the unreduced Chapman-Enskog distribution.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { observe } from '../../src/engine/observe.js';
import { Task } from '../../src/generated/layouts.js';
import { gaussRule } from '../../src/math/quadrature.js';
import { listCells } from '../../src/ranks/work-lists.js';
import { makeKinetic } from '../../src/state/kinetic-cells.js';
import { unit } from '../support/cases.js';
import { flowFor, math } from '../support/internals.js';
import { largestGap } from '../support/measures.js';
import { between, holds } from '../support/properties.js';

const EPSILON = 0.05;
const slope = fc.record({
  density: between(-2, 2),
  ux: between(-2, 2),
  uy: between(-2, 2),
  temperature: between(-2, 2),
});
const GAS = {
  density: between(0.3, 3),
  ux: between(-3, 3),
  uy: between(-1, 1),
  temperature: between(0.5, 2),
  slopes: fc.tuple(slope, slope),
};

function chapmanEnskog({ density, ux, uy, temperature, slopes: [dx, dy] }, vx, vy, vz) {
  const thermal = Math.sqrt(temperature);
  const [x, y, z] = [(vx - ux) / thermal, (vy - uy) / thermal, vz / thermal];
  const squared = x * x + y * y + z * z;
  const strain =
    (x * x - squared / 3) * dx.ux + (y * y - squared / 3) * dy.uy + x * y * (dx.uy + dy.ux);
  const conduction = ((squared - 5) * (x * dx.temperature + y * dy.temperature)) / (2 * thermal);
  const tau = (EPSILON * Math.sqrt(Math.PI)) / (2 * density);
  return (
    ((density * Math.exp(-squared / 2)) / (2 * Math.PI * temperature) ** 1.5) *
    (1 - tau * (strain + conduction))
  );
}

const RULE = gaussRule(56, math);
const over = (from, to) =>
  RULE.nodes.map((x, k) => [from + (x + 0.5) * (to - from), RULE.weights[k] * (to - from)]);

/** ∫ moments(v) f_CE dv, over the half space of one side or over everything. */
function integrate(gas, moments, side) {
  const reach = 9 * Math.sqrt(gas.temperature);
  const [alongX, alongY, alongZ] = [gas.ux, gas.uy, 0].map((mean, axis) => {
    if (side === undefined || side >> 1 !== axis) return over(mean - reach, mean + reach);
    return side & 1 ? over(0, Math.max(0, mean) + reach) : over(Math.min(0, mean) - reach, 0);
  });
  const sums = moments(0, 0, 0).fill(0);
  for (const [vx, wx] of alongX) {
    for (const [vy, wy] of alongY) {
      for (const [vz, wz] of alongZ) {
        const weight = wx * wy * wz * chapmanEnskog(gas, vx, vy, vz);
        moments(vx, vy, vz).forEach((moment, index) => (sums[index] += weight * moment));
      }
    }
  }
  return sums;
}

const invariants = (vx, vy, vz) => [1, vx, vy, (vx * vx + vy * vy + vz * vz) / 2];
const fluxThrough = (gas, side) =>
  integrate(gas, (...v) => invariants(...v).map((moment) => moment * v[side >> 1]), side);

/** One cell of degree 0, with the gradient of its conserved variables written in by hand. */
async function cellOf(gas, velocity) {
  const { density, ux, uy, temperature } = gas;
  const flow = await flowFor({
    gas: { epsilon: EPSILON },
    mesh: { x: unit(1), y: unit(1), degree: 0 },
    velocity: { rule: 'uniform', ...velocity },
    initial: { density, temperature, velocity: [ux, uy] },
    boundaries: { x: 'outflow', y: 'outflow' },
    limiter: 'none',
  });
  flow.storage.gradients.values.set(
    gas.slopes.flatMap((d) => [
      d.density,
      d.density * ux + density * d.ux,
      d.density * uy + density * d.uy,
      (d.density * (ux * ux + uy * uy + 3 * temperature)) / 2 +
        density * (ux * d.ux + uy * d.uy + 1.5 * d.temperature),
    ]),
  );
  return flow;
}

async function turnKinetic(flow) {
  makeKinetic(flow, 0);
  listCells(flow);
  await flow.run(Task.StartKinetic, flow.storage.lists.kinetic);
}

const leavingFlux = ({ halfFluxes }, side) =>
  halfFluxes.slice(8 * side + 4 * (side & 1)).slice(0, 4);

test('the closed-form half fluxes are the half-range moments of f_CE', () =>
  holds(8, GAS, async (gas) => {
    const observation = observe(await cellOf(gas, { cutoff: 14, points: 64 }));
    for (const side of [0, 1, 2, 3]) {
      expect(largestGap(leavingFlux(observation, side), fluxThrough(gas, side))).toBeLessThan(
        1e-11,
      );
    }
  }));

test('f_CE on the grid has the stress and heat flux of f_CE, as has a fluid cell', () =>
  holds(6, GAS, async (gas) => {
    const pressure = gas.density * gas.temperature;
    const expected = integrate(gas, (vx, vy, vz) => {
      const [x, y] = [vx - gas.ux, vy - gas.uy];
      const energy = (x * x + y * y + vz * vz) / 2;
      return [x * x, x * y, y * y, x * energy, y * energy];
    }).map((moment, index) => moment - (index === 0 || index === 2 ? pressure : 0));
    const flow = await cellOf(gas, { cutoff: 16, points: 80 });
    expect(largestGap(observe(flow).gas.slice(4, 9), expected)).toBeLessThan(1e-10);
    await turnKinetic(flow);
    expect(largestGap(observe(flow).gas.slice(4, 9), expected)).toBeLessThan(1e-10);
  }));

test('the half fluxes of f_CE on the grid tend to the same', () =>
  holds(2, GAS, async (gas) => {
    const flow = await cellOf(gas, { cutoff: 14, points: 600 });
    await turnKinetic(flow);
    for (const side of [0, 1, 2, 3]) {
      expect(largestGap(leavingFlux(observe(flow), side), fluxThrough(gas, side))).toBeLessThan(
        5e-4,
      );
    }
  }));

test('a cell that turns kinetic keeps its moments exactly, even on a poor grid', () =>
  holds(40, { ...GAS, ux: between(-1, 1) }, async (gas) => {
    const flow = await cellOf(gas, { cutoff: 4.5, points: 8 });
    const before = flow.storage.conserved.values.slice(0, 4);
    await turnKinetic(flow);
    // A stage of no length only sums the distribution.
    await flow.run(Task.AdvanceKinetic, flow.storage.lists.kinetic);
    expect(largestGap(flow.storage.conserved.values.slice(0, 4), before)).toBeLessThan(2e-14);
  }));
