import { brief } from '../src/errors.js';
import { createSimulation, toBoundariesCsv, toCsv, type Summary } from '../src/index.js';
import { toResidualsCsv } from '../src/output/csv.js';
import { checkEnd } from '../src/simulation.js';
import { ExitCode, Stop } from './exit.js';
import { defaultFolder, prepareFolder, writeWhole } from './folder.js';
import { loadCase } from './load.js';
import { createProgressPrinter, describeSeconds, percent } from './progress.js';
import { printNote, printOutput, printWarning } from './terminal.js';

interface Flags {
  set?: string[];
  out?: string;
  threads?: number;
  quiet?: boolean;
}

function describeRun({ time, steps, seconds, kineticShare, residual }: Summary): string {
  if (residual !== undefined)
    return `The residual is ${brief(residual, 2)} after ${steps} iterations and ${describeSeconds(seconds)}.`;
  return `Reached t = ${brief(time)} in ${steps} steps and ${describeSeconds(seconds)}, with ${percent(kineticShare)} of the cells kinetic on average.`;
}

function describeRegime({ regime, case: { gas } }: Summary): string {
  const { epsilon, knudsen, rarefaction, length, density, temperature } = regime;
  const basis = gas.species
    ? `a length of ${brief(length)} m, at ${brief(density)} kg/m³ and ${brief(temperature)} K`
    : 'unit length, density and temperature';
  return `ε = ${brief(epsilon)}, Kn = ${brief(knudsen)}, δ = ${brief(rarefaction)} for ${basis}`;
}

function abortOnSignals(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) {
    process.once(name, () => {
      controller.abort(new Stop('interrupted', ExitCode.Interrupted));
    });
  }
  return controller.signal;
}

export async function run(source: string, flags: Flags): Promise<void> {
  const input = await loadCase(source, flags.set);
  checkEnd(input);
  const folder = flags.out ?? defaultFolder(input.name);
  const outputs: { time: number; file: string }[] = [];
  const simulation = await createSimulation(input, {
    threads: flags.threads,
    signal: abortOnSignals(),
    onProgress: flags.quiet ? undefined : createProgressPrinter(),
    onOutput: (result) => {
      const file = `fields-${String(outputs.length).padStart(4, '0')}.csv`;
      outputs.push({ time: result.summary.time, file });
      return writeWhole(folder, file, toCsv(result));
    },
    onWarning: printWarning,
  });
  try {
    await prepareFolder(folder);
    if (!flags.quiet) printNote(describeRegime(simulation.snapshot().summary));
    await simulation.finish();
    const result = simulation.snapshot();
    await writeWhole(folder, 'fields.csv', toCsv(result));
    if (result.loads.length > 0)
      await writeWhole(folder, 'boundaries.csv', toBoundariesCsv(result));
    if (result.residuals.length > 0)
      await writeWhole(folder, 'residuals.csv', toResidualsCsv(result));
    await writeWhole(
      folder,
      'summary.json',
      `${JSON.stringify({ ...result.summary, outputs }, null, 2)}\n`,
    );
    if (!flags.quiet) printOutput(`${describeRun(result.summary)}\nResults are in ${folder}`);
    if (result.summary.converged === false)
      throw new Stop(`the run did not converge; its last state is in ${folder}`, ExitCode.Failed);
  } finally {
    simulation.dispose();
  }
}
