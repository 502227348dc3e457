// Real processes, really killed.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { restoreSimulation } from 'knudsen';
import { expect, test } from 'vitest';
import { CLI, knudsen, readCsv, readJson } from '../support/files.js';
import { start, until } from '../support/processes.js';
import { scratchFolder } from '../support/scratch.js';
import { has, pathOf } from '../support/tools.js';

const words = (line) => line.split(' ');
const TUBE = 'run shock-tube --set mesh.x.cells=60 --quiet';
const ENDLESS = `${TUBE} --set boundaries.x=periodic --set time.end=1e6`;
const text = (...path) => readFileSync(join(...path), 'utf8');
const timeOf = async (folder) =>
  (await restoreSimulation(readFileSync(join(folder, 'checkpoint.knudsen')))).time;

test.each(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGUSR1'])(
  '%s saves, and the run goes on as if nothing had happened',
  async (signal) => {
    const cwd = scratchFolder();
    const run = start(
      process.execPath,
      [CLI, ...words(`${ENDLESS.replace(' --quiet', '')} --out a`)],
      { cwd },
    );
    await until(() => run.printed.stderr.includes('steps/s'));
    run.child.kill(signal);
    run.child.kill(signal);
    expect(await run.ended).toMatchObject({
      status: 130,
      stderr: expect.stringContaining('knudsen resume a'),
    });
    const end = `--set time.end=${(await timeOf(join(cwd, 'a'))) + 0.05}`;
    expect(knudsen(cwd, ...words(`resume a ${end} --threads 2`)).status).toBe(0);
    expect(knudsen(cwd, ...words(`${ENDLESS} ${end} --out b`)).status).toBe(0);
    expect(text(cwd, 'a/fields.csv')).toBe(text(cwd, 'b/fields.csv'));
  },
);

const HANG_UP = `
import os, pty, sys
pid, terminal = pty.fork()
if pid == 0:
    os.execv(sys.argv[1], sys.argv[1:])
seen = b''
while b'steps/s' not in seen:
    seen += os.read(terminal, 999)
os.close(terminal)
print(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))`;

test.skipIf(!has('python'))('a run whose terminal closes saves, and clears up', async () => {
  const cwd = scratchFolder();
  const command = [process.execPath, CLI, ...words(`${ENDLESS.replace(' --quiet', '')} --out a`)];
  const { stdout } = await start(pathOf('python'), ['-c', HANG_UP, ...command], { cwd }).ended;
  expect(stdout).toBe('130\n');
  expect(readdirSync(join(cwd, 'a'))).toEqual(['checkpoint.knudsen']);
});

test.skipIf(process.platform !== 'linux')('a limit on addresses is named, with a cure', () => {
  const cwd = scratchFolder();
  const limited = (NODE_OPTIONS) =>
    spawnSync(
      'sh',
      [
        '-c',
        `ulimit -v 16000000; exec "$0" "$1" ${TUBE} --threads 2 --out a`,
        process.execPath,
        CLI,
      ],
      { cwd, encoding: 'utf8', env: { ...process.env, NODE_OPTIONS } },
    );
  const { status, stderr } = limited('');
  expect(stderr).toMatch(
    /^error: the system refused memory.*\nerror: ulimit -v allows 16.4 GB.*\n$/,
  );
  expect(status).toBe(1);
  expect(limited(/NODE_OPTIONS=(\S+)/.exec(stderr)[1])).toMatchObject({ status: 0, stderr: '' });
  knudsen(cwd, ...words(`${TUBE} --out b`));
  expect(text(cwd, 'a/fields.csv')).toBe(text(cwd, 'b/fields.csv'));
});

test('a finished run goes on to a later end as one run would, outputs and all', () => {
  const cwd = scratchFolder();
  const run = `${TUBE} --set output.every=0.03`;
  expect(knudsen(cwd, ...words(`${run} --set time.end=0.07 --out a --checkpoint`)).status).toBe(0);
  expect(knudsen(cwd, ...words('resume a --set time.end=0.13')).status).toBe(0);
  expect(knudsen(cwd, ...words(`${run} --set time.end=0.13 --out b`)).status).toBe(0);
  for (const file of ['fields.csv', 'fields-0001.csv', 'fields-0004.vtu', 'fields.pvd'])
    expect(text(cwd, 'a', file)).toBe(text(cwd, 'b', file));
  expect(readJson(join(cwd, 'a/summary.json')).outputs.map(({ time }) => time)).toEqual([
    0, 0.03, 0.06, 0.09, 0.12,
  ]);
  expect(readJson(join(cwd, 'a/earlier-1/summary.json')).time).toBe(0.07);
  expect(knudsen(cwd, ...words('resume a --set mesh.degree=2'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('mesh.degree'),
  });
});

test('a kill at any moment leaves a good checkpoint and no half-written file', async () => {
  const cwd = scratchFolder();
  const folder = join(cwd, 'a');
  let reached = 0;
  for (const [turn, delay] of [0, 3, 11, 29, 47].entries()) {
    const line =
      turn === 0
        ? `${ENDLESS} --set output.every=0.02 --set time.end=1000 --out a`
        : 'resume a --quiet';
    const frames = () =>
      existsSync(folder) ? readdirSync(folder).filter((name) => /^fields-.*csv$/.test(name)) : [];
    const before = frames().length;
    const run = start(process.execPath, [CLI, ...words(`${line} --checkpoint 1e-9`)], { cwd });
    await until(() => frames().length > before + 2);
    await setTimeout(delay);
    run.child.kill('SIGKILL');
    await run.ended;
    expect(await timeOf(folder)).toBeGreaterThan(reached);
    reached = await timeOf(folder);
    for (const name of frames()) expect(readCsv(join(folder, name)).kinetic).toHaveLength(60);
    expect(text(folder, 'fields.pvd')).toContain('</VTKFile>');
  }
});

// A limit on the size of files fails a write in the middle, as a full disk does.
test.skipIf(process.platform === 'win32')('a write that fails leaves the last checkpoint', () => {
  const cwd = scratchFolder();
  knudsen(cwd, ...words(`${TUBE} --set model=kinetic --set time.end=0.02 --out a --checkpoint`));
  const good = readFileSync(join(cwd, 'a/checkpoint.knudsen'));
  const script = `trap '' XFSZ; ulimit -f 16; exec "$0" "$1" resume a --set time.end=0.05`;
  const { status, stderr } = spawnSync('sh', ['-c', script, process.execPath, CLI], {
    cwd,
    encoding: 'utf8',
  });
  expect(stderr).toMatch(/error: cannot write .*checkpoint.knudsen: EFBIG/);
  expect(status).toBe(1);
  expect(readFileSync(join(cwd, 'a/checkpoint.knudsen'))).toEqual(good);
  expect(readdirSync(join(cwd, 'a')).filter((name) => name.startsWith('.'))).toEqual([]);
});

test("a run sets earlier results aside, and leaves the user's files where they are", () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'a'));
  writeFileSync(join(cwd, 'a/notes.txt'), 'mine');
  knudsen(cwd, ...words(`${TUBE} --set output.every=0.1 --out a`));
  const first = text(cwd, 'a/fields.csv');
  expect(knudsen(cwd, ...words(`${TUBE} --set time.end=0.01 --out a`)).stderr).toContain(
    'held earlier results, which are now in',
  );
  expect(text(cwd, 'a/earlier-1/fields.csv')).toBe(first);
  expect(
    ['a/fields-0001.csv', 'a/earlier-1/fields-0001.csv', 'a/notes.txt'].map((file) =>
      existsSync(join(cwd, file)),
    ),
  ).toEqual([false, true, true]);
});

test('a folder that cannot be written, or is in use, is refused before the run', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'file'), '');
  expect(knudsen(cwd, ...words(`${ENDLESS} --out file/a`))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot write to file/a'),
  });
  start(process.execPath, [CLI, ...words(`${ENDLESS} --out a`)], { cwd });
  await until(() => existsSync(join(cwd, 'a/.knudsen-lock')));
  expect(knudsen(cwd, ...words(`${TUBE} --out a`))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is writing there'),
  });
  expect(knudsen(cwd, 'resume', 'nowhere')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot read a checkpoint'),
  });
});

test("a case's name neither leaves the results folder nor steers the terminal", () => {
  const cwd = scratchFolder();
  const solids = 'mesh.solids=[{ name: "\\e[2Jx", x: [0, 0.1], boundary: symmetry }]';
  const { stdout } = knudsen(
    cwd,
    'run',
    'shock-tube',
    '--set',
    'name=../../escape',
    '--set',
    'time.end=0',
    '--set',
    solids,
  );
  expect(readdirSync(join(cwd, 'results'))).toEqual(['escape']);
  expect(stdout).toContain('\\u001b[2Jx');
});
