import { expect, test } from 'vitest';
import { findAllowances, shareCores } from '../../src/node/cores.js';

const allowancesWith = (files) => findAllowances((path) => files[path] ?? '', 64);

const unified = (group, limits) => ({
  '/proc/self/cgroup': `0::${group}\n`,
  '/proc/self/mountinfo': '30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n',
  ...Object.fromEntries(
    Object.entries(limits).map(([path, time]) => [
      `/sys/fs/cgroup${path}/cpu.max`,
      `${time} 100000\n`,
    ]),
  ),
});

const legacy = (root, folder, time) => ({
  '/proc/self/cgroup': '5:cpuset:/other\n4:cpu,cpuacct:/docker/a\n0::/\n',
  '/proc/self/mountinfo': [
    '36 35 0:32 / /sys/fs/cgroup/cpuset ro - cgroup cgroup rw,cpuset',
    `37 35 0:33 ${root} /sys/fs/cgroup/cpu,cpuacct ro master:9 - cgroup cgroup rw,cpu,cpuacct`,
    '38 35 0:34 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw',
  ].join('\n'),
  [`/sys/fs/cgroup/cpu,cpuacct${folder}/cpu.cfs_quota_us`]: `${time}\n`,
  [`/sys/fs/cgroup/cpu,cpuacct${folder}/cpu.cfs_period_us`]: '50000\n',
});

test.each([
  ['no control groups', {}, 64],
  ['no limit in version 2', unified('/', { '': 'max' }), 64],
  ['a container in version 2', unified('/', { '': 400000 }), 4],
  ['a fraction', unified('/', { '': 250000 }), 2],
  ['less than one core', unified('/', { '': 10000 }), 1],
  ['more than the machine has', unified('/', { '': 9900000 }), 64],
  ['a tighter limit above', unified('/pod/a', { '/pod': 300000, '/pod/a': 800000 }), 3],
  ['no limit in version 1', legacy('/', '/docker/a', -1), 64],
  ['the whole tree in version 1', legacy('/', '/docker/a', 150000), 3],
  ['a container in version 1', legacy('/docker/a', '', 100000), 2],
])('the cores of 64 that count, with %s', (_, files, cores) => {
  expect(shareCores(allowancesWith(files))).toBe(cores);
});

test('ranks share a quota, though each is bound to cores of its own', () => {
  const ranks = ['0f', 'f0'].map((mask, rank) =>
    allowancesWith({
      ...unified(`/job/${rank}`, { '/job': 600000 }),
      '/proc/self/status': `Cpus_allowed:\t${mask}\n`,
    }),
  );
  const owners = ranks.flat().map(({ owner }) => owner);
  expect(ranks.map((allowances) => shareCores(allowances, owners))).toEqual([3, 3]);
});
