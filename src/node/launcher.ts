// Tells from the environment whether an MPI launcher started this process.

export type Flavour = 'Open MPI' | 'MPICH';

export interface Launch {
  launcher: string;
  rank: number;
  size: number;
  /** The libraries that may work with it, the likeliest first. */
  flavours: Flavour[];
}

/** Undefined for a single process. */
export function findLaunch(environment: NodeJS.ProcessEnv): Launch | undefined {
  // srun sets the step's variables; a batch script has only the job's, and is one process.
  const slurm: Flavour[] =
    environment.PMIX_RANK === undefined ? ['MPICH', 'Open MPI'] : ['Open MPI', 'MPICH'];
  const launchers: [launcher: string, size: string, rank: string, flavours: Flavour[]][] = [
    ["Open MPI's launcher", 'OMPI_COMM_WORLD_SIZE', 'OMPI_COMM_WORLD_RANK', ['Open MPI']],
    [
      "MPICH's launcher",
      'MPI_LOCALNRANKS' in environment || !('SLURM_STEP_NUM_TASKS' in environment)
        ? 'PMI_SIZE'
        : '',
      'PMI_RANK',
      ['MPICH'],
    ],
    ['Slurm', 'SLURM_STEP_NUM_TASKS', 'SLURM_PROCID', slurm],
  ];
  const found = launchers.find(([, size]) => environment[size] !== undefined);
  if (!found) return undefined;
  const [launcher, size, rank, flavours] = found;
  return Number(environment[size]) > 1
    ? { launcher, size: Number(environment[size]), rank: Number(environment[rank] ?? 0), flavours }
    : undefined;
}
