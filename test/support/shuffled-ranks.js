// Under an MPI launcher: runs cases whose cells go to other ranks, cut at random in any direction,
// after every step. The first rank prints each result, then the same from a run of its own.
import { directionsOf, slice } from '../../src/mesh/slices.js';
import { findLaunch } from '../../src/node/launcher.js';
import { Mpi } from '../../src/node/mpi.js';
import { Division } from '../../src/ranks/division.js';
import { moveCells } from '../../src/ranks/migration.js';
import { startRun } from '../../src/run/run.js';
import { SteeredSimulation } from '../../src/run/simulation.js';

const mpi = await Mpi.start(findLaunch(process.env));
let seed = 2026;
const below = (count) => (seed = (seed * 48271) % 2147483647) % count;

async function shuffle({ engine, flow }) {
  const { mesh } = flow.problem;
  const directions = directionsOf(mesh);
  const cuts = Array.from({ length: mpi.size - 1 }, () => below(mesh.gasCells.length + 1));
  const bounds = Int32Array.of(0, ...cuts, mesh.gasCells.length).sort();
  moveCells(
    flow,
    flow.division,
    new Division(slice(mesh, directions[below(directions.length)]), bounds),
  );
  await engine.resume({});
}

async function finish(input, resources) {
  const run = await startRun(input, resources);
  const simulation = new SteeredSimulation(run, {});
  for (let step = 0; step < 6; step++) {
    await simulation.advanceBy(1);
    if (resources.communicator) await shuffle(run);
  }
  const result = simulation.gatherResult();
  simulation.dispose();
  return result && { fields: result.fields, loads: result.loads, history: result.history };
}

for (const { input, threads } of JSON.parse(process.argv[2])) {
  const shared = await finish(input, { threads, communicator: mpi });
  if (shared) console.log(JSON.stringify([shared, await finish(input, { threads: 1 })]));
}
await mpi.meet(Infinity);
mpi.finish();
