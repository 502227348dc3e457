// Tells from the environment whether an MPI launcher started this process.
import { fstatSync, writeSync } from 'node:fs';
import { connect } from 'node:net';
import { setTimeout } from 'node:timers/promises';

export type Flavour = 'Open MPI' | 'MPICH';

export interface Launch {
  launcher: string;
  rank: number;
  /** Unless only the library can tell. */
  size?: number;
  /** The libraries that may work with it, the likeliest first. */
  flavours: Flavour[];
  /** Slurm has started the tasks, but shows no sign of a way to connect them. */
  lacksPmi?: true;
}

function findSlurm(environment: NodeJS.ProcessEnv): Launch {
  const launch = {
    launcher: 'Slurm',
    size: Number(environment.SLURM_STEP_NUM_TASKS),
    rank: Number(environment.SLURM_PROCID ?? 0),
  };
  if ('PMIX_RANK' in environment) return { ...launch, flavours: ['Open MPI', 'MPICH'] };
  if (['PMI_FD', 'PMI_RANK', 'PMI_SIZE'].some((name) => name in environment))
    return { ...launch, flavours: ['MPICH', 'Open MPI'] };
  // An MPICH that is linked with Slurm's own library needs no variables. Open MPI would abort.
  return { ...launch, flavours: ['MPICH'], lacksPmi: true };
}

function identify(environment: NodeJS.ProcessEnv): Launch | undefined {
  const numberOf = (name: string): number => Number(environment[name] ?? 0);
  if ('OMPI_COMM_WORLD_SIZE' in environment)
    return {
      launcher: "Open MPI's launcher",
      size: numberOf('OMPI_COMM_WORLD_SIZE'),
      rank: numberOf('OMPI_COMM_WORLD_RANK'),
      flavours: ['Open MPI'],
    };
  // srun sets the step's variables; a batch script has only the job's, and is one process.
  if ('SLURM_STEP_NUM_TASKS' in environment && !('MPI_LOCALNRANKS' in environment))
    return findSlurm(environment);
  const hydra = { launcher: "MPICH's launcher", flavours: ['MPICH' as const] };
  if ('PMI_PORT' in environment && 'PMI_ID' in environment)
    return { ...hydra, rank: numberOf('PMI_ID') };
  if ('PMI_SIZE' in environment)
    return { ...hydra, size: numberOf('PMI_SIZE'), rank: numberOf('PMI_RANK') };
  return undefined;
}

/** Undefined for a single process. */
export function findLaunch(environment: NodeJS.ProcessEnv): Launch | undefined {
  const launch = identify(environment);
  return (launch?.size ?? Infinity) > 1 ? launch : undefined;
}

/** Whether the connection that the launcher left open was closed on the way here. */
export function hasLostLauncher({ PMI_FD }: NodeJS.ProcessEnv): boolean {
  try {
    return PMI_FD !== undefined && !fstatSync(Number(PMI_FD)).isSocket();
  } catch {
    return true;
  }
}

/** MPICH's launcher lets the others wait for ever for a process that exits before it has joined them. */
export async function abandonLaunch(environment: NodeJS.ProcessEnv, code: number): Promise<void> {
  const { PMI_FD, PMI_PORT = '', PMI_ID = '', MPI_LOCALNRANKS } = environment;
  if (!MPI_LOCALNRANKS || !findLaunch(environment) || hasLostLauncher(environment)) return;
  // The launcher drops what it has not yet printed.
  await setTimeout(200);
  const abort = `cmd=abort exitcode=${code}\n`;
  if (PMI_FD) return void writeSync(Number(PMI_FD), abort);
  // With -pmi-port there is no connection yet.
  const [host, port] = PMI_PORT.split(':');
  const socket = connect(Number(port), host, () => socket.write(`cmd=initack pmiid=${PMI_ID}\n`));
  socket.once('data', () => socket.end(abort).resume());
  socket.on('error', () => process.kill(process.pid, 'SIGKILL'));
}
