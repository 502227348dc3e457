import { stringify } from 'yaml';
import { brief, describeBytes } from '../src/messages/phrases.js';
import { costOf } from '../src/run/cost.js';
import { checkEnd } from '../src/run/simulation.js';
import { loadCase } from './load.js';
import { printOutput, printWarning } from './terminal.js';

/** The figures are comments, so what this prints is itself a case. */
export async function check(source: string, flags: { set?: string[] }): Promise<void> {
  const input = await loadCase(source, flags.set);
  checkEnd(input);
  const { problem, step, kineticCells, bytes, mostBytes, cellUpdates } = await costOf(input);
  const { settings, mesh, warnings } = problem;
  const cells = mesh.gasCells.length;
  const isHybrid = settings.hybrid !== undefined;
  const steps =
    step && settings.time.end !== undefined
      ? Math.ceil(settings.time.end / step - 1e-7)
      : undefined;
  const updates = brief((steps ?? 1) * cells * Math.max(1, cellUpdates), 3);
  const work = `${isHybrid ? 'at most ' : ''}${updates} ${cellUpdates > 0 ? 'velocity-node' : 'cell'} updates`;
  warnings.forEach(printWarning);
  printOutput(stringify(settings, { aliasDuplicateObjects: false }));
  printOutput(`# cells:  ${cells}, of which ${kineticCells} start kinetic`);
  if (step)
    printOutput(
      `# step:   ${brief(step)}${settings.time.step ? '' : ' at the start'}${steps === undefined ? '' : `, so ${steps} steps`}`,
    );
  printOutput(
    `# memory: ${describeBytes(bytes)}${isHybrid ? ` at the start, ${describeBytes(mostBytes)} at most` : ''}`,
  );
  printOutput(
    `# work:   ${work}${steps === undefined ? ` in each ${step ? 'step' : 'sweep'}` : ''}`,
  );
}
