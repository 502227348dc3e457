// Under an MPI launcher: takes some sweeps, and prints the most bytes that a rank has laid out for the solver, and has held in all.
import { findLaunch } from '../src/node/launcher.js';
import { Mpi } from '../src/node/mpi.js';
import { startRun } from '../src/run/run.js';

// Enough to fill the shortest history of the acceleration.
const SWEEPS = 12;

const launch = findLaunch(process.env);
const mpi = launch && (await Mpi.start(launch));
const run = await startRun(JSON.parse(process.argv[2]), { threads: 1, communicator: mpi });
for (let sweep = 0; sweep < SWEEPS; sweep++) await run.step(Infinity);
const { plan, pool } = run.flow.storage;
const bytes = Float64Array.of(
  plan.bytes - pool.untouchedBytes,
  1024 * process.resourceUsage().maxRSS,
);
mpi?.reduce(bytes, 'largest');
if (!mpi?.rank) console.log(JSON.stringify({ solver: bytes[0], process: bytes[1] }));
await mpi?.meet(Infinity);
mpi?.finish();
