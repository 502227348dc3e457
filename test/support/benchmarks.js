// The classic flows, each giving the figure that the literature tabulates.
import { examples, simulate } from 'knudsen';
import { vary } from './cases.js';
import { largest } from './measures.js';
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
