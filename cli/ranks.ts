// Runs a command on one process, or on each of those that an MPI launcher started.
import { setTimeout } from 'node:timers/promises';
import { messageOf } from '../src/messages/errors.js';
import { findLaunch } from '../src/node/launcher.js';
import { Mpi } from '../src/node/mpi.js';
import { ExitCode, Stop, describeFailure } from './exit.js';
import { printError, silence } from './terminal.js';

// The lower ranks give up first, so that only one of them speaks.
const patienceOf = (rank: number): number => 5000 + 250 * Math.min(rank, 20);

export async function onEveryRank(command: (mpi: Mpi | undefined) => Promise<void>): Promise<void> {
  const launch = findLaunch(process.env);
  if (!launch) return command(undefined);
  const mpi = await Mpi.start(launch).catch(async (error: unknown) => {
    // A launcher ends every process when one fails, so the first rank gets time to say why.
    silence(launch.rank > 0);
    if (launch.rank > 0) await setTimeout(1000);
    throw new Stop(messageOf(error), ExitCode.BadInput);
  });
  silence(mpi.rank > 0);
  try {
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
