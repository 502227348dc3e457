import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { examples, simulate, toCsv } from 'knudsen';
import { describe, expect, test } from 'vitest';
import { WAVE_1D, unit, vary } from '../support/cases.js';
import { CLI, readCsv, readJson } from '../support/files.js';
import { LAUNCHERS } from '../support/launchers.js';
import { start, until } from '../support/processes.js';
import { scratchFolder } from '../support/scratch.js';
import { rowsOf } from '../support/tables.js';
import { has } from '../support/tools.js';

const COUETTE = vary(examples.couette, { mesh: { x: unit(4), degree: 1 } });
const WAVE = { ...WAVE_1D, time: { end: 0.01, step: 0.001 } };
// The second point takes a second or two.
const LONG_END = 25;
const LONG = `--vary time.end=0.01,${LONG_END},0.02`;

/** A folder with that case, and ways to scan it and to look at what comes out. */
function bench(input, launcher = []) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'case.json'), JSON.stringify(input));
  const path = (...names) => join(cwd, 'out', ...names);
  const read = (...names) => readFileSync(path(...names), 'utf8');
  const launch = (line, ...more) => {
    const words = `scan case.json --out out --threads 1 ${line}`.split(' ');
    const [command, ...rest] = [...launcher, process.execPath, CLI, ...words, ...more];
    return start(command, rest, { cwd });
  };
  const rows = () => (existsSync(path('scan.csv')) ? rowsOf(read('scan.csv')) : []);
  return {
    cwd,
    path,
    read,
    launch,
    rows,
    statuses: () => rows().map(({ status }) => status),
    async scan(line, status = 0, ...more) {
      const ended = await launch(line, ...more).ended;
      expect(ended.status, ended.stderr).toBe(status);
      return ended;
    },
  };
}

test('a scan writes a folder for each value, a table and plots, and takes more values later', async () => {
  const { scan, rows, read, path } = bench(COUETTE);
  const { stdout, stderr } = await scan('--vary gas.rarefaction=1..4:3:log --quiet');
  expect([stdout, stderr]).toEqual(['', '']);
  const first = rows();
  const { boundaries, errors } = readJson(path('gas.rarefaction=2', 'summary.json'));
  expect(first[1]).toMatchObject({
    value: '2',
    status: 'done',
    'boundaries.left.shear': String(boundaries.left.shear),
    'errors.boundaries.left.shear': String(errors.boundaries.left.shear),
  });
  const plot = read('scan-boundaries.left.shear.svg');
  expect(plot.match(/<circle/g)).toHaveLength(3);
  expect(plot).toMatch(/error-bars.*10¹/s);
  expect(existsSync(path('scan-boundaries.left.massFlow.svg'))).toBe(false);

  await scan('--vary gas.rarefaction=1,2,3,4');
  expect(rows().filter(({ value }) => value !== '3')).toEqual(first);
  expect(existsSync(path('earlier-1'))).toBe(false);
});

test('another case or key sets the whole earlier scan aside', async () => {
  const { scan, read, path } = bench(WAVE);
  await scan('--vary gas.epsilon=0.1,0.2');
  const table = read('scan.csv');
  writeFileSync(path('notes.txt'), 'mine');
  const { stderr } = await scan('--vary gas.epsilon=0.1 --set time.end=0.02');
  expect(stderr).toMatch(/now in out.earlier-1/);
  expect(read('earlier-1', 'scan.csv')).toBe(table);
  expect(readJson(path('gas.epsilon=0.1', 'summary.json')).time).toBe(0.02);
  await scan('--vary time.end=0.01');
  // A transient's start is part of its case.
  await scan('--vary time.end=0.01 --from out/earlier-1/gas.epsilon=0.2');
  expect(readdirSync(path()).sort().join(' ')).toBe(
    'earlier-1 earlier-2 earlier-3 notes.txt scan.csv scan.json time.end=0.01',
  );
  expect(read('time.end=0.01', 'fields.csv')).not.toBe(read('earlier-3/time.end=0.01/fields.csv'));
});

test.each([
  ['--vary gas.rarefation=1,2', /rarefation.*rarefaction/],
  ['--vary gas.rarefaction=1,-2', /gas.rarefaction.*-2/],
  ['--vary gas.rarefaction=1 --vary mesh.degree=1', /one key/],
  ['--vary gas.rarefaction=1 --set gas.rarefaction=2', /--set: /],
  ['--vary gas.rarefaction=1 --from nowhere', /--from: .*does not exist/],
  ['--quiet', /--vary/],
])('%s is refused before anything is written', async (line, message) => {
  const { scan, path } = bench(COUETTE);
  expect((await scan(line, 2)).stderr).toMatch(message);
  expect(existsSync(path())).toBe(false);
});

test('points that fail or do not converge are marked and listed', async () => {
  const steady = bench(COUETTE);
  const { stderr } = await steady.scan('--vary steady.maxIterations=100,2,200', 1);
  expect(steady.statuses()).toEqual(['done', 'unconverged', 'done']);
  expect(stderr).toMatch(/trying again from its own initial state/);
  expect(stderr).toMatch(/1 of 3 points did not succeed:\n.*maxIterations=2 unconverged/);
  expect(steady.read('scan-boundaries.left.shear.svg').match(/<circle/g)).toHaveLength(2);

  const outside = bench({ ...WAVE, output: { probes: [{ name: 'tip', at: [0.5] }] } });
  await outside.scan('--vary output.probes.0.at.0=7,0.5', 1);
  expect(outside.statuses()).toEqual(['failed', 'done']);
  expect(outside.rows()[0].reason).toMatch(/output.probes.0/);
});

test('words are values too, and stay text in folders, plots and the terminal', async () => {
  const { scan, rows, read, path, cwd } = bench({ ...COUETTE, accuracy: 'none' });
  const words = ['../../up', '<b>&', '=1+1', 'a\u001b[2J', 'A', 'a'];
  const { stderr } = await scan('--vary', 0, `description=${JSON.stringify(words).slice(1, -1)}`);
  expect(stderr).not.toContain('\u001b');
  expect(readdirSync(cwd).sort()).toEqual(['case.json', 'out']);
  const folders = readJson(path('scan.json')).points.map(({ folder }) => folder.toLowerCase());
  expect(new Set(folders).size).toBe(words.length);
  expect(folders.join('')).toMatch(/^[\w.=+-]+$/);
  expect(rows()[2].value).toBe("'=1+1");
  expect(read('scan-boundaries.left.shear.svg')).not.toContain('<b>');
});

test.each([
  ['SIGINT', '', 130],
  ['SIGTERM', '', 130],
  ['SIGKILL', ' --checkpoint 0.001', null],
])('after %s the same command goes on where it stopped', async (signal, flags, status) => {
  const { launch, scan, rows, statuses, path, read } = bench(WAVE);
  const { child, printed, ended } = launch(LONG + flags);
  const long = `time.end=${LONG_END}`;
  await until(() => / [2-9]\d% {2}t = /.test(printed.stderr.split('1 of 3')[1] ?? ''));
  child.kill(signal);
  expect((await ended).status).toBe(status);
  expect(statuses()).toEqual(['done', 'pending', 'pending']);
  expect(existsSync(path(long, 'checkpoint.knudsen'))).toBe(true);
  const [first] = rows();

  const { stderr } = await scan(LONG + flags);
  expect(statuses()).toEqual(['done', 'done', 'done']);
  expect(rows()[0]).toEqual(first);
  expect(Number(/(\d+)% {2}t = /.exec(stderr)[1])).toBeGreaterThanOrEqual(10);
  if (signal !== 'SIGINT') return;
  const plain = await simulate(vary(WAVE, { time: { end: LONG_END } }), { threads: 1 });
  expect(read(long, 'fields.csv')).toBe(toCsv(plain));
});

describe.each(Object.entries(LAUNCHERS))('under %s', (tool, { command, flags }) => {
  const inRanks = test.skipIf(!has(tool));
  const ranks = (count) => [command, ...flags, '-n', String(count)];

  inRanks('ranks take stretches of the points, and there is one table', async () => {
    const { scan, rows, path } = bench({ ...COUETTE, accuracy: 'none' }, ranks(2));
    const { stdout } = await scan('--vary gas.rarefaction=1,1.01,1.02,1.03');
    expect(stdout.match(/4 of 4 points are done/g)).toHaveLength(1);
    const residuals = rows().map(
      ({ value }) => readCsv(path(`gas.rarefaction=${value}`, 'residuals.csv')).residual,
    );
    // The first of each stretch has no neighbour to start from.
    expect(residuals.map(([first]) => first < residuals[0][0] / 2)).toEqual([
      false,
      true,
      false,
      true,
    ]);
    expect(readJson(path('gas.rarefaction=1.03', 'summary.json')).mpi).toBeUndefined();
  });

  inRanks('a failure on one rank and a rank without points hang nothing', async () => {
    const { scan, statuses } = bench(COUETTE, ranks(3));
    const { stderr } = await scan('--vary steady.maxIterations=100,2', 1);
    expect(statuses()).toEqual(['done', 'unconverged']);
    expect(stderr.match(/did not succeed/g)).toHaveLength(1);
    expect((await scan('--vary gas.rarefaction=1 --out case.json', 2)).stderr).toMatch(
      /cannot write/,
    );
  });

  inRanks('a signal to one rank stops them all, and each saves its point', async () => {
    const { launch, statuses, path } = bench(WAVE, ranks(2));
    const { ended } = launch('--vary time.end=1e6,2e6,0.01,3e6');
    const lock = path('time.end=3000000', '.knudsen-lock');
    // The first rank is busy, and still shows what the second has done.
    await until(
      () => existsSync(lock) && statuses()[2] === 'done' && readFileSync(lock).length > 0,
    );
    process.kill(parseInt(readFileSync(lock, 'utf8')), 'SIGTERM');
    const { status, stderr } = await ended;
    expect(status, stderr).toBe(130);
    expect(statuses()).toEqual(['pending', 'pending', 'done', 'pending']);
    for (const end of [1e6, 3e6])
      expect(existsSync(path(`time.end=${end}`, 'checkpoint.knudsen'))).toBe(true);
  });
});
