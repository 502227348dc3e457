import { stringify } from 'yaml';
import { createProblem } from '../src/case/problem.js';
import { brief } from '../src/errors.js';
import { estimate } from '../src/estimate.js';
import { loadElementary } from '../src/runtime/kernels.js';
import { endOf } from '../src/simulation.js';
import { describeBytes } from '../src/solver/storage.js';
import { loadCase } from './load.js';
import { printOutput, printWarning } from './terminal.js';

/** The figures are comments, so what this prints is itself a case. */
export async function check(source: string, flags: { set?: string[] }): Promise<void> {
  const input = await loadCase(source, flags.set);
  const end = endOf(input);
  const problem = createProblem(input, await loadElementary());
  const { step, kineticCells, bytes, mostBytes, cellUpdates } = await estimate(problem);
  const cells = problem.mesh.gasCells.length;
  const steps = Math.ceil(end / step - 1e-7);
  const isHybrid = problem.settings.model === 'hybrid';
  const updates = `${isHybrid ? 'at most ' : ''}${brief(steps * cells * cellUpdates, 3)} velocity-node updates`;
  problem.warnings.forEach(printWarning);
  printOutput(stringify(problem.settings, { aliasDuplicateObjects: false }));
  printOutput(`# cells:  ${cells}, of which ${kineticCells} start kinetic`);
  printOutput(
    `# step:   ${brief(step)}${input.time?.step === undefined ? ' at the start' : ''}, so ${steps} steps`,
  );
  printOutput(
    `# memory: ${describeBytes(bytes)}${isHybrid ? ` at the start, ${describeBytes(mostBytes)} at most` : ''}`,
  );
  printOutput(`# work:   ${cellUpdates > 0 ? updates : `${brief(steps * cells, 3)} cell updates`}`);
}
