// Runs cases that are swept, under an MPI launcher or alone. Each is saved after some steps and goes on from that
// checkpoint. The first rank prints a digest of the checkpoint's iteration and of the result.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { sourceOf } from '../../src/checkpoint/container.js';
import { findLaunch } from '../../src/node/launcher.js';
import { Mpi } from '../../src/node/mpi.js';
import { openCheckpoint, restoreRun } from '../../src/run/restore.js';
import { startRun } from '../../src/run/run.js';
import { SteeredSimulation } from '../../src/run/simulation.js';
import { Ranks } from '../../src/runtime/ranks.js';

const launch = findLaunch(process.env);
const communicator = launch && (await Mpi.start(launch));
const ranks = new Ranks(communicator);
const digest = (value) => createHash('sha256').update(JSON.stringify(value)).digest('hex');

/** Each rank writes its own parts, and leaves the rest zero. */
function checkpointOf(simulation) {
  const bytes = Float64Array.from(simulation.save());
  ranks.reduceEach(bytes, 'sum');
  return openCheckpoint(sourceOf(Uint8Array.from(bytes)));
}

async function follow({ input, threads, steps }) {
  const resources = { threads: communicator ? threads : 1, communicator };
  const first = new SteeredSimulation(await startRun(input, resources), {});
  await first.advanceBy(2);
  const checkpoint = checkpointOf(first);
  first.dispose();
  const second = new SteeredSimulation(await restoreRun(checkpoint, undefined, resources), {});
  await (steps ? second.advanceBy(steps) : second.finish());
  const result = second.gatherResult();
  second.dispose();
  if (!result) return undefined;
  const { sweeps, implicit } = checkpoint.state;
  const { fields, loads, distributions, summary } = result;
  return {
    saved: digest({ sweeps, implicit }),
    fields: digest({ fields, loads, distributions }),
    summary: { ...summary, seconds: 0 },
  };
}

for (const each of JSON.parse(readFileSync(process.argv[2], 'utf8'))) {
  const outcome = await follow(each).catch(({ name, message, stack }) => {
    if (!['RunError', 'CaseError'].includes(name)) throw new Error(stack);
    return { refusal: message };
  });
  if (ranks.isFirst) console.log(JSON.stringify(outcome));
}
await communicator?.meet(Infinity);
communicator?.finish();
