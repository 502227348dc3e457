// How many threads can run at once. A container sees all the machine's cores, but may get the time of only a few.
import { availableParallelism, hostname } from 'node:os';
import { posix } from 'node:path';
import { readSystemFile } from './system-file.js';

/** Processor time, which every process that has the same `owner` draws on. */
export interface Allowance {
  owner: string;
  cores: number;
}

type Read = typeof readSystemFile;

/** The folders of this process's control group and of those above it, in version 1 or 2. */
function findGroups(read: Read): string[] {
  const memberships = read('/proc/self/cgroup')
    .split('\n')
    .map((line) => /^\d+:([^:]*):(.*)/.exec(line) ?? []);
  return read('/proc/self/mountinfo')
    .split('\n')
    .flatMap((line) => {
      const mount = /^(?:\S+ ){3}(\S+) (\S+) .* - cgroup(2?) \S+ (\S+)/.exec(line);
      if (!mount) return [];
      const [, root, mountPoint, isUnified, options] = mount;
      if (!isUnified && !options.split(',').includes('cpu')) return [];
      const group = memberships.find(([, controllers = '?']) =>
        isUnified ? controllers === '' : controllers.split(',').includes('cpu'),
      )?.[2];
      if (group === undefined) return [];
      // A container often has only its own group mounted.
      const steps = posix.relative(root, group).split('/').filter(Boolean);
      const below = steps.includes('..') ? [] : steps;
      return [
        mountPoint,
        ...below.map((_, at) => posix.join(mountPoint, ...below.slice(0, at + 1))),
      ];
    });
}

function quotaOf(group: string, read: Read): number {
  const unified = read(`${group}/cpu.max`);
  const [time, period] = unified
    ? unified.split(' ')
    : ['quota', 'period'].map((name) => read(`${group}/cpu.cfs_${name}_us`));
  // No limit is written as "max" or as -1.
  const cores = Number(time) / Number(period);
  return cores > 0 ? cores : Infinity;
}

export function findAllowances(read = readSystemFile, cores = availableParallelism()): Allowance[] {
  const affinity = /Cpus_allowed:.*/.exec(read('/proc/self/status'))?.[0] ?? '';
  return [
    { owner: affinity, cores },
    ...[...new Set(findGroups(read))].map((group) => ({
      owner: group,
      cores: quotaOf(group, read),
    })),
  ].map(({ owner, cores }) => ({ owner: `${hostname()} ${owner}`, cores }));
}

/** `owners` has an entry for each allowance of each process. Rounds down, because a throttled thread holds up its team. */
export function shareCores(
  allowances: readonly Allowance[],
  owners = allowances.map(({ owner }) => owner),
): number {
  const shares = allowances.map(
    ({ owner, cores }) => cores / owners.filter((other) => other === owner).length,
  );
  return Math.max(1, Math.floor(Math.min(...shares)));
}
