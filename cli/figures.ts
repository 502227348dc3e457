// What the command says before and after a run.
import type { Result, Summary } from '../src/index.js';
import { brief } from '../src/messages/phrases.js';
import { isRound } from '../src/plot/round.js';
import { describeErrors, loadTexts } from '../src/report/loads.js';
import { describeSeconds, percent } from './progress.js';

export function describeRegime(regime: Summary['regime'], isReal: boolean): string {
  const { epsilon, knudsen, rarefaction, length, density, temperature } = regime;
  const basis = isReal
    ? `a length of ${brief(length)} m, at ${brief(density)} kg/m³ and ${brief(temperature)} K`
    : 'unit length, density and temperature';
  return `ε = ${brief(epsilon)}, Kn = ${brief(knudsen)}, δ = ${brief(rarefaction)} for ${basis}`;
}

function describeRun({ time, steps, seconds, kineticShare, residual }: Summary): string {
  if (residual !== undefined)
    return `The residual is ${brief(residual, 2)} after ${steps} iterations and ${describeSeconds(seconds)}.`;
  return `Reached t = ${brief(time)} in ${steps} steps and ${describeSeconds(seconds)}, with ${percent(kineticShare)} of the cells kinetic on average.`;
}

export function describeResult(result: Result): string {
  const { summary, fields, solid } = result;
  const lines = (['density', 'temperature', 'ux', 'uy'] as const).map((name) => {
    const values = fields[name].filter((_, cell) => !solid[cell]).sort();
    return [name, `${brief(values[0])} to ${brief(values[values.length - 1])}`];
  });
  for (const { name, isSolid, values } of loadTexts(result)) {
    const flow =
      isRound(result) && 'massFlow' in values && values.massFlow !== '0'
        ? `, mass flow ${values.massFlow}${'throughput' in values ? ` kg/s, throughput ${values.throughput} Pa m³/s` : ''}`
        : '';
    lines.push([
      name.replace(/\s/g, ' '),
      isSolid
        ? `force (${values.forceX}, ${values.forceY}), heat ${values.heat}${result.mesh && !isRound(result) ? `, torque ${values.torque}` : ''}${flow}`
        : `pressure ${values.pressure}, shear ${values.shear}, heat flux ${values.heatFlux}, mass flux ${values.massFlux}${flow}`,
    ]);
  }
  return [
    describeRun(summary),
    ...lines.map(([name, figures]) => `  ${name.padEnd(12)} ${figures}`),
    describeErrors(summary),
  ].join('\n');
}
