// The classic flows, each giving the figure that the literature tabulates.
import { examples, simulate } from 'knudsen';
import { vary } from './cases.js';
import { largest, sum } from './measures.js';
import { ALSMEYER } from './published.js';

export async function solve(input) {
  const result = await simulate(input);
  if (result.summary.warnings.length > 0) throw new Error(result.summary.warnings[0]);
  return result;
}

export async function couetteShear(rarefaction) {
  const { summary } = await solve(vary(examples.couette, { gas: { rarefaction } }));
  return summary.boundaries.left.shear / (0.01 / Math.sqrt(2 * Math.PI));
}

export async function heatFlux(rarefaction) {
  const { summary } = await solve(vary(examples['heat-transfer'], { gas: { rarefaction } }));
  return summary.boundaries.left.heatFlux / (0.01 * Math.sqrt(2 / Math.PI));
}

export async function flowRate(rarefaction, collision) {
  const { summary } = await solve(vary(examples.poiseuille, { gas: { rarefaction, collision } }));
  return (Math.SQRT2 * summary.totals.final.momentum[1]) / examples.poiseuille.force[1];
}

/** The largest miss on the two centre lines, over the speed of the lid. */
export function cavityMiss(result, { ux, uy }) {
  const [lid] = result.summary.case.boundaries.top.velocity;
  return largest([
    ...ux.map(([y, expected]) => Math.abs(result.sample(0.5, y).ux / lid - expected)),
    ...uy.map(([x, expected]) => Math.abs(result.sample(x, 0.5).uy / lid - expected)),
  ]);
}

/** The largest miss in normalised density, with x = 0 where that is a half. */
export function shockMiss(result) {
  const { left, right } = result.summary.case.boundaries;
  const rise = (x) => (result.sample(x).density - left.density) / (right.density - left.density);
  let middle = -10;
  while (rise(middle) < 0.5) middle += 0.002;
  return largest(ALSMEYER.map(([x, expected]) => Math.abs(rise(middle + x) - expected)));
}

const FREE_FLUX = 1 / Math.sqrt(2 * Math.PI);

/** What leaves the half domain on the right of x = 0, over the free flow into a vacuum through a half gap of 0.5. */
export function slitFlow({ loads }) {
  const leaving = loads.filter(({ x }) => x > 0).map(({ massFlux, area }) => massFlux * area);
  return sum(leaving) / (0.5 * FREE_FLUX);
}

/** The net flow of mass through all boundaries, over the gross. */
export function openingsBalance({ loads }) {
  const flows = loads.map(({ massFlux, area }) => massFlux * area);
  return Math.abs(sum(flows)) / sum(flows.map(Math.abs));
}

/** The share of the molecules that enter a plane channel, of this length in gaps, and pass it without a collision. */
export async function transmission(length) {
  return slitFlow(
    await solve({
      gas: { rarefaction: 1e-6 },
      mesh: {
        x: { from: 0, to: length, cells: 12, stretch: 3 },
        y: { from: 0, to: 0.5, cells: 6 },
      },
      initial: { density: 1, temperature: 1 },
      boundaries: {
        left: { type: 'inflow', density: 1, temperature: 1 },
        right: 'vacuum',
        bottom: 'symmetry',
        top: { type: 'wall', temperature: 1 },
      },
      steady: true,
    }),
  );
}

/** ln(p₂/p₁) / ln(T₂/T₁) between the chambers of the `transpiration` case. */
export function transpirationExponent(result) {
  const [cold, hot] = [result.sample(-4, 3), result.sample(9, 3)];
  return Math.log(hot.pressure / cold.pressure) / Math.log(hot.temperature / cold.temperature);
}
