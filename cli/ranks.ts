// Runs a command on one process, or on each of those that an MPI launcher started.
import { setTimeout } from 'node:timers/promises';
import { messageOf } from '../src/messages/errors.js';
import { type Launch, abandonLaunch, findLaunch, hasLostLauncher } from '../src/node/launcher.js';
import { Mpi } from '../src/node/mpi.js';
import { agreeOnVersion } from './agreement.js';
import { ExitCode, Stop, describeFailure } from './exit.js';
import { listenFor } from './signals.js';
import { printError, silence } from './terminal.js';

// The lower ranks give up first, so that only one of them speaks.
const patienceOf = (rank: number): number => 5000 + 250 * Math.min(rank, 20);

const NO_PMI = `it gave them no way to reach each other
to share the run among them, start it with srun --mpi=pmix (or --mpi=pmi2 for MPICH)
to run this process alone, as in an interactive shell, add --no-mpi`;

const LOST_LAUNCHER = `a program between the launcher and knudsen, such as npx or npm, closed their connection (PMI_FD)
have the launcher start node_modules/.bin/knudsen directly`;

/** For a fault that every rank has. */
async function refuseTogether({ rank }: Launch, message: string): Promise<never> {
  // A launcher ends every process when one fails, so the first rank gets time to say why.
  silence(rank > 0);
  if (rank > 0) await setTimeout(1000);
  throw new Stop(message, ExitCode.BadInput);
}

/** Undefined if the process turns out to be alone. */
async function join(launch: Launch): Promise<Mpi | undefined> {
  if (launch.flavours[0] === 'MPICH' && hasLostLauncher(process.env))
    return refuseTogether(launch, LOST_LAUNCHER);
  try {
    const mpi = await Mpi.start(launch);
    if (mpi.size > 1) return mpi;
    mpi.finish();
    return undefined;
  } catch (error) {
    if (launch.lacksPmi)
      return refuseTogether(launch, `Slurm started ${launch.size ?? 1} tasks, but ${NO_PMI}`);
    // Slurm ends nobody, so there the first rank speaks for all.
    if (launch.launcher === 'Slurm') return refuseTogether(launch, messageOf(error));
    // The fault may be this machine's alone. If it is not, a lower rank ends this one first.
    if (launch.rank > 0) await setTimeout(patienceOf(launch.rank));
    throw new Stop(messageOf(error), ExitCode.BadInput);
  }
}

let hasJoined = false;

/** Once a process has said why it fails, so that no rank waits for one that never came. */
export async function releaseOtherRanks(exitCode: number): Promise<void> {
  if (!hasJoined) await abandonLaunch(process.env, exitCode);
}

export async function onEveryRank(
  command: (mpi: Mpi | undefined) => Promise<void>,
  { mpi: mayShare = true } = {},
): Promise<void> {
  // Left alone, it would open Node's debugger. The others must still end a rank that waits to join.
  listenFor(['SIGUSR1']);
  const launch = mayShare ? findLaunch(process.env) : undefined;
  const mpi = launch && (await join(launch));
  hasJoined = true;
  listenFor();
  if (!mpi) return command(undefined);
  silence(mpi.rank > 0);
  try {
    agreeOnVersion(mpi);
    await command(mpi);
    // The others wait here while the first writes the results, and may yet fail to.
    await mpi.meet(Infinity);
  } catch (error) {
    const { message, exitCode } = describeFailure(error);
    const isOnEveryRank = await mpi.meet(patienceOf(mpi.rank));
    silence(isOnEveryRank && mpi.rank > 0);
    printError(message);
    if (!isOnEveryRank) mpi.abort(exitCode);
    process.exitCode = exitCode;
  }
  mpi.finish();
}
