// The output folder, when other machines and other programs use it too.
import { existsSync, readFileSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLI, pretending } from '../support/files.js';
import { start, until } from '../support/processes.js';
import { scratchFolder } from '../support/scratch.js';

const TUBE = 'run shock-tube --set mesh.x.cells=20 --quiet --out a';
const ENDLESS = `${TUBE} --set boundaries.x=periodic --set time.end=1e6`;

function bench() {
  const cwd = scratchFolder();
  const path = (name) => join(cwd, 'a', name);
  return {
    cwd,
    path,
    text: (name) => readFileSync(path(name), 'utf8'),
    names: (pattern) => readdirSync(path('')).filter((name) => pattern.test(name)),
    run: (line, variables) =>
      start(process.execPath, [CLI, ...line.split(' ')], { cwd, env: pretending(variables) }),
    ageLock: () => utimesSync(path('.knudsen-lock'), 0, 0),
  };
}

describe('a lock', () => {
  test('left by a job that was killed on another node is taken over', async () => {
    const { run, path, names, ageLock } = bench();
    await run(`${TUBE} --checkpoint`).ended;
    const job = run('resume a --set time.end=1e6', { PRETEND_HOST: 'node-1' });
    await until(() => job.printed.stderr.includes('steps/s'));
    job.child.kill('SIGKILL');
    await job.ended;
    ageLock();
    const { status, stderr } = await run('resume a --set time.end=0.3').ended;
    expect(stderr).toMatch(/is from process \d+ on node-1; waiting up to 4 s/);
    expect(status).toBe(0);
    expect(existsSync(path('summary.json'))).toBe(true);
    expect(names(/^\./)).toEqual([]);
  });

  test('protects a run on another node, even while its main thread is stuck', async () => {
    const { run, cwd, path, text } = bench();
    writeFileSync(join(cwd, 'stall'), '');
    const job = run(`${TUBE} --checkpoint`, { PRETEND_HOST: 'node-1', PRETEND_STALL: 'stall' });
    await until(() => existsSync(path('.checkpoint.knudsen.knudsen-partial')));
    const lock = text('.knudsen-lock');
    expect(await run(TUBE).ended).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('on node-1 is writing there'),
    });
    expect(text('.knudsen-lock')).toBe(lock);
    rmSync(join(cwd, 'stall'));
    expect((await job.ended).status).toBe(0);
  });

  test.skipIf(process.platform === 'win32')('once lost, stops a run that wakes', async () => {
    const { run, path, text, names, ageLock } = bench();
    const sleeper = run(ENDLESS.replace(' --quiet', ''), { PRETEND_HOST: 'node-1' });
    await until(() => sleeper.printed.stderr.includes('steps/s'));
    sleeper.child.kill('SIGSTOP');
    ageLock();
    const heir = run(ENDLESS.replace(' --quiet', ''));
    await until(() => /steps\/s|error/.test(heir.printed.stderr));
    sleeper.child.kill('SIGCONT');
    sleeper.child.kill('SIGTERM');
    expect(await sleeper.ended).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('another run has taken over a'),
    });
    expect(parseInt(text('.knudsen-lock'))).toBe(heir.child.pid);
    expect([existsSync(path('checkpoint.knudsen')), names(/partial/)]).toEqual([false, []]);
  });

  test.skipIf(process.platform === 'win32')(
    'stays lost after the other run has ended',
    async () => {
      const { run, path, ageLock } = bench();
      const sleeper = run(ENDLESS.replace(' --quiet', ''), { PRETEND_HOST: 'node-1' });
      await until(() => sleeper.printed.stderr.includes('steps/s'));
      sleeper.child.kill('SIGSTOP');
      ageLock();
      expect((await run(`${TUBE} --checkpoint`).ended).status).toBe(0);
      const saved = readFileSync(path('checkpoint.knudsen'));
      sleeper.child.kill('SIGCONT');
      sleeper.child.kill('SIGTERM');
      expect((await sleeper.ended).stderr).toContain('another run has taken over a');
      expect(readFileSync(path('checkpoint.knudsen')).equals(saved)).toBe(true);
    },
  );

  test.skipIf(process.platform === 'win32').each([
    [
      'its release lets the run start',
      ({ path }) => rmSync(path('.knudsen-lock')),
      0,
      ['earlier-1'],
    ],
    ['Ctrl-C leaves the folder as it was', (_, job) => job.child.kill('SIGINT'), 130, []],
  ])('while it is watched, %s', async (_, act, status, moved) => {
    const place = bench();
    await place.run(TUBE).ended;
    writeFileSync(place.path('.knudsen-lock'), '1 node-1');
    const job = place.run(TUBE);
    await until(() => job.printed.stderr.includes('waiting up to'));
    act(place, job);
    expect((await job.ended).status).toBe(status);
    expect(place.names(/earlier/)).toEqual(moved);
  });

  test.skipIf(process.platform !== 'linux')('is not kept by a reused process number', async () => {
    const { run, path, text } = bench();
    const job = run(ENDLESS.replace(' --quiet', ''));
    await until(() => job.printed.stderr.includes('steps/s'));
    job.child.kill('SIGKILL');
    await job.ended;
    writeFileSync(path('.knudsen-lock'), text('.knudsen-lock').replace(/^\d+/, process.pid));
    expect(await run(TUBE).ended).toMatchObject({ status: 0, stderr: '' });
  });
});

describe('a file that a viewer holds', () => {
  const SERIES = `${TUBE} --set output.every=0.05`;
  const held = (PRETEND_REFUSALS) => ({ PRETEND_HELD: 'fields.pvd', PRETEND_REFUSALS });

  test('for a moment is waited for', async () => {
    expect(await bench().run(SERIES, held(3)).ended).toMatchObject({ status: 0, stderr: '' });
  });

  test('for a while is replaced once it is free', async () => {
    const { run, names, text } = bench();
    const { status, stderr } = await run(SERIES, held(8)).ended;
    expect([status, stderr.match(/^warning: cannot replace/gm).length]).toEqual([0, 1]);
    expect(names(/pvd/)).toEqual(['fields.pvd']);
    expect(text('fields.pvd')).toContain('fields-0003.vtu');
  });

  test('does not hide a newer checkpoint from resume', async () => {
    const { run, names } = bench();
    await run(`${TUBE} --checkpoint`).ended;
    await run('resume a --set time.end=0.3', { PRETEND_HELD: 'checkpoint.knudsen' }).ended;
    expect((await run('resume a').ended).stdout).toContain('t = 0.3 ');
    expect(names(/checkpoint/)).toEqual(['checkpoint.knudsen']);
  });

  test('to the end has its successor beside it', async () => {
    const { run, names, text } = bench();
    expect(await run(SERIES, held()).ended).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('fields.knudsen-new.pvd'),
    });
    expect(text('fields.knudsen-new.pvd')).toContain('fields-0003.vtu');
    expect(names(/^\.|summary/)).toEqual(['summary.json']);
  });

  test('stops the next run, which leaves the earlier results together', async () => {
    const { run, names } = bench();
    await run(SERIES).ended;
    const before = names(/./);
    expect(await run(SERIES, held()).ended).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^error: cannot move the earlier .*fields.pvd.*close that\n$/),
    });
    expect(names(/./)).toEqual(before);
  });
});
