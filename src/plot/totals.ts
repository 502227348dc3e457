// The units of totals over a boundary or a section, and how much of them is round-off.
import type { Result } from '../output/types.js';
import { labelOf, unitsOf, type Label, type Quantity } from './quantities.js';
import { isRound } from './round.js';
import { extentOf, noiseOf } from './values.js';

/** The name, and the quantity with its unit: per area on a line, per depth in a plane, and over a revolution. */
const TOTALS = {
  forceX: ['Force x', 'pressure', 'force', 'roundForce'],
  forceY: ['Force y', 'pressure', 'force', 'roundForce'],
  torque: ['Torque', 'pressure', 'torque', 'torque'],
  heat: ['Heat', 'heatFlux', 'heat', 'roundHeat'],
  massFlow: ['Mass flow', 'massFlux', 'massFlow', 'roundMassFlow'],
  energyFlow: ['Energy flow', 'energyFlux', 'heat', 'roundHeat'],
  throughput: ['Throughput', 'energyFlux', 'throughput', 'throughput'],
} as const satisfies Record<string, readonly [string, Quantity, Quantity, Quantity]>;

export type Total = keyof typeof TOTALS;

export const isTotal = (name: string): name is Total => name in TOTALS;

export function totalLabel(result: Result, total: Total): Label {
  const [name, onLine, inPlane, allRound] = TOTALS[total];
  const flat = result.y.length > 0 ? inPlane : onLine;
  return { ...labelOf(isRound(result) ? allRound : flat, unitsOf(result)), name };
}

export function totalNoise(result: Result, total: Total, area: number): number {
  const [from, to] = extentOf(result.edges.x);
  return area * (total === 'torque' ? to - from : 1) * noiseOf(result, TOTALS[total][1]);
}

export function sectionArea(result: Result, name: string): number {
  const { distance, y } = result.sections[name];
  const [low, high] = extentOf(y);
  // A line across a 1D mesh has a unit of area, however long it is drawn.
  if (result.y.length === 0 && low < high) return 1;
  return extentOf(distance)[1] * (isRound(result) ? Math.PI * (low + high) : 1);
}
