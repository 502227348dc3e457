import { writeFileSync } from 'node:fs';
import { stringify } from 'yaml';
import { isImplicit } from '../src/case/defaults.js';
import { withoutMeshData } from '../src/case/mesh-data.js';
import { previewOf } from '../src/case/resolution.js';
import type { Case } from '../src/case/types.js';
import { messageOf } from '../src/messages/errors.js';
import { brief, describeBytes } from '../src/messages/phrases.js';
import { toSvg } from '../src/plot/svg.js';
import { createSimulation } from '../src/run/api.js';
import { costOf } from '../src/run/cost.js';
import { checkEnd } from '../src/run/simulation.js';
import { ExitCode, Stop } from './exit.js';
import { loadCase } from './load.js';
import { countSteps } from './steps.js';
import { printOutput, printWarning } from './terminal.js';

async function drawMesh(input: Case, file: string): Promise<void> {
  const simulation = await createSimulation(previewOf(input), { threads: 1 });
  const picture = toSvg(simulation.snapshot(), { plot: 'mesh', width: 1000 });
  simulation.dispose();
  try {
    writeFileSync(file, picture);
  } catch (error) {
    throw new Stop(`cannot write ${file}: ${messageOf(error)}`, ExitCode.BadInput);
  }
}

/** The figures are comments, so what this prints is itself a case. */
export async function check(
  source: string,
  flags: { set?: string[]; mesh?: string },
): Promise<void> {
  const input = await loadCase(source, flags.set);
  checkEnd(input);
  const { problem, step, kineticCells, bytes, mostBytes, cellUpdates, collisions } =
    await costOf(input);
  if (flags.mesh !== undefined) await drawMesh(input, flags.mesh);
  const { settings, mesh, warnings } = problem;
  const cells = mesh.gasCells.length;
  const isHybrid = settings.hybrid !== undefined;
  const { end } = settings.time;
  const { steps, isGuess } = step && end !== undefined ? countSteps(problem, end, step) : {};
  const updates = brief((steps ?? 1) * cells * Math.max(1, cellUpdates), 3);
  const work = `${isHybrid ? 'at most ' : isImplicit(settings) ? 'roughly ' : ''}${updates} ${cellUpdates > 0 ? 'velocity-node' : 'cell'} updates`;
  warnings.forEach(printWarning);
  printOutput(stringify(withoutMeshData(settings), { aliasDuplicateObjects: false }));
  printOutput(`# cells:  ${cells}, of which ${kineticCells} start kinetic`);
  if (step)
    printOutput(
      `# step:   ${brief(step)}${settings.time.step ? '' : ' at the start'}${steps === undefined ? '' : `, ${isGuess ? 'and very roughly' : 'so'} ${steps} steps`}`,
    );
  printOutput(
    `# memory: ${describeBytes(bytes)}${isHybrid ? ` at the start, ${describeBytes(mostBytes)} at most` : ''}`,
  );
  printOutput(
    `# work:   ${work}${steps === undefined ? ` in each ${step ? 'step' : 'sweep'}` : ''}`,
  );
  if (!collisions) return;
  const evaluations = (steps ?? 1) * cells * collisions.evaluations;
  printOutput(
    `#         and ${isHybrid || !step ? 'at most ' : ''}${brief(evaluations, 3)} evaluations of the Boltzmann operator, which take ${brief((evaluations * collisions.operations) / 1e9, 2)} Gflop`,
  );
}
