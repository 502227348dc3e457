// Under an MPI launcher, three runs take turns, as those on threads do: one on all the ranks, one on
// the first alone, and a separate one on each at once. It prints the seconds of each turn.
import { findLaunch } from '../src/node/launcher.js';
import { Mpi } from '../src/node/mpi.js';
import { startRun } from '../src/run/run.js';
import { SteeredSimulation } from '../src/run/simulation.js';

const { input, turns, steps } = JSON.parse(process.argv[2]);
const mpi = await Mpi.start(findLaunch(process.env));
const start = async (resources) =>
  new SteeredSimulation(await startRun(input, { threads: 1, ...resources }), {});
const runs = [
  await start({ communicator: mpi }),
  mpi.rank === 0 ? await start() : undefined,
  await start(),
];
mpi.reduce(new Float64Array(1), 'sum');
const seconds = runs.map(() => []);
for (let turn = 0; turn < turns; turn++) {
  for (const [index, run] of runs.entries()) {
    const before = performance.now();
    await run?.advanceBy(steps);
    const taken = Float64Array.of((performance.now() - before) / 1000);
    // An idle rank sleeps here, and the next turn starts on all at once.
    await mpi.meet(Infinity);
    mpi.reduce(taken, 'largest');
    seconds[index].push(taken[0]);
  }
}
if (mpi.rank === 0) console.log(JSON.stringify(seconds));
await mpi.meet(Infinity);
mpi.finish();
