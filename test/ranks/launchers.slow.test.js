// Starting and stopping ranks, under the real launchers.
import {
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { SOD, tube } from '../support/cases.js';
import { CLI, ROOT, knudsen, pretending, readJson } from '../support/files.js';
import { LAUNCHERS } from '../support/launchers.js';
import { start, until } from '../support/processes.js';
import { scratchFolder } from '../support/scratch.js';
import { has } from '../support/tools.js';

const TUBE = JSON.stringify(tube(SOD, { cells: 12, end: 0.02, boundaries: { x: 'periodic' } }));
const RUN = 'run case.json --out a';
const ENDLESS = `${RUN} --set time.end=1e6`;
const SCAN = 'scan case.json --vary time.end=0.01,0.02';
const errorsIn = (stderr) => stderr.match(/^error: .*/gm);
const hiddenIn = (...path) => readdirSync(join(...path)).filter((name) => name.startsWith('.'));

/** A project that has the package installed, and a case. */
function project() {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'node_modules/.bin'), { recursive: true });
  symlinkSync(CLI, join(cwd, 'node_modules/.bin/knudsen'));
  writeFileSync(join(cwd, 'case.json'), TUBE);
  return cwd;
}

const rank = (line, program = CLI) => [process.execPath, program, ...line.split(' ')];

function launchWith({ command, flags }, cwd, words, env) {
  const run = start(command, [...flags, ...words], { cwd, env });
  // Open MPI's ranks outlive a launcher that is killed outright.
  onTestFinished(async () => {
    if (run.child.kill('SIGTERM')) await run.ended;
  });
  return run;
}

describe.each(Object.entries(LAUNCHERS))('%s', (tool, launcher) => {
  const inRanks = test.skipIf(!has(tool));
  const launch = (...values) => launchWith(launcher, ...values);
  const pair = (cwd, first, second) =>
    launch(cwd, ['-n', '1', ...first, ':', '-n', '1', ...second]);

  async function expectRefusal(run, message) {
    const { status, stderr } = await run.ended;
    expect(errorsIn(stderr)).toEqual([expect.stringMatching(message)]);
    expect(status).toBe(2);
  }

  inRanks.each([
    ['case', RUN, `${RUN} --set gas.epsilon=0.1`, /gas.epsilon: rank 0 has .* rank 1 has 0.1$/],
    ['mesh', RUN, `${RUN} --set mesh.x.cells=9`, /mesh.x.cells: rank 0 has 12, and rank 1 has 9/],
    ['folder', RUN, 'run case.json --out b', /output folder: rank 0 has .*\/a on .*\/b on/],
    ['command', RUN, 'resume a', /the command: rank 0 has "run", and rank 1 has "resume"/],
    ['time to save', `${RUN} --checkpoint 5`, RUN, /--checkpoint: rank 0 has 5, .* nothing/],
    ['invalid case', RUN, `${RUN} --set gas.epsilon=-1`, /rank 1: .*gas.epsilon/],
    ['missing case', 'run none.json --out a', RUN, /rank 0: no file or example/],
    ['unknown option', RUN, `${RUN} --fast`, /unknown option/],
    ['list of values', SCAN, `${SCAN},0.03`, /--vary.values.2: rank 0 has nothing/],
    ['case of a scan', SCAN, `${SCAN} --set gas.epsilon=0.1`, /differ in gas.epsilon/],
    ['folder of a scan', `${SCAN} --out a`, `${SCAN} --out b`, /output folder/],
  ])('a rank with its own %s ends the job', async (_, first, second, message) => {
    const cwd = project();
    await expectRefusal(pair(cwd, rank(first), rank(second)), message);
    expect(readdirSync(cwd)).toEqual(['case.json', 'node_modules']);
  });

  inRanks('ranks refuse different checkpoints and starts', async () => {
    const cwd = project();
    knudsen(cwd, ...`${RUN} --checkpoint`.split(' '));
    knudsen(cwd, ...'run case.json --out b --checkpoint --set gas.epsilon=0.1'.split(' '));
    await expectRefusal(pair(cwd, rank('resume a'), rank('resume b')), /differ in gas.epsilon/);
    await expectRefusal(pair(cwd, rank('resume a'), rank('resume c')), /rank 1: cannot read/);
    const [first, second] = ['a', 'b'].map((from) => rank(`run case.json --from ${from}`));
    await expectRefusal(pair(cwd, first, second), /differ in --from/);
  });

  inRanks('ranks refuse another version', async () => {
    const cwd = project();
    const other = scratchFolder();
    for (const name of readdirSync(join(ROOT, 'dist')).filter((name) => name.endsWith('.js')))
      cpSync(join(ROOT, 'dist', name), join(other, name));
    symlinkSync(join(ROOT, 'node_modules'), join(other, 'node_modules'));
    writeFileSync(join(other, 'package.json'), '{ "type": "module" }');
    const { version } = readJson(join(ROOT, 'package.json'));
    const program = join(other, 'cli.js');
    writeFileSync(program, readFileSync(CLI, 'utf8').replace(`"${version}"`, '"99.0.0"'));
    await expectRefusal(pair(cwd, rank(RUN), rank(RUN, program)), /rank 1 has knudsen 99.0.0/);
  });

  inRanks('a rank that alone lacks the library says so, and ends the job', async () => {
    const without = ['env', 'KNUDSEN_MPI_LIBRARY=libnothing.so', ...rank(RUN)];
    await expectRefusal(pair(project(), rank(RUN), without), /libnothing.so/);
  });

  inRanks('ranks may differ in threads, and in their path to the folder', async () => {
    const cwd = project();
    symlinkSync(cwd, join(cwd, 'link'));
    const other = rank('run link/case.json --out link/a --threads 2 --quiet');
    const { status, stderr } = await pair(cwd, rank(RUN), other).ended;
    expect(status, stderr).toBe(0);
    expect(hiddenIn(cwd, 'a')).toEqual([]);
  });

  inRanks("the manual's commands run as printed", async () => {
    const cwd = project();
    // Small files in the place of the cases that it names.
    for (const name of ['riemann-2d', 'case.yaml']) writeFileSync(join(cwd, name), TUBE);
    const tools = scratchFolder();
    const exec = `exec ${[launcher.command, ...launcher.flags].join(' ')}`;
    for (const [name, script] of [
      ['mpiexec', `${exec} "$@"`],
      ['srun', `shift; ${exec} -n 2 "$@"`],
    ])
      writeFileSync(join(tools, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    const env = { ...process.env, PATH: tools + delimiter + process.env.PATH };
    const manual = readFileSync(join(ROOT, 'docs/clusters.md'), 'utf8');
    const [plain, batch] = Array.from(manual.matchAll(/```sh\n(.*?)```/gs), ([, block]) => block);
    for (const block of [plain, batch, batch]) {
      const { status, stderr } = await start('bash', ['-c', block], { cwd, env }).ended;
      expect(status, stderr).toBe(0);
    }
    expect(readJson(join(cwd, 'results/riemann-2d/summary.json')).mpi.ranks).toBe(4);
    expect(readJson(join(cwd, 'out/summary.json')).mpi.ranks).toBe(2);
  });

  inRanks('SIGUSR1 to the launcher leaves the time for a slow save', async () => {
    const cwd = project();
    writeFileSync(join(cwd, 'stall'), '');
    const run = launch(cwd, ['-n', '2', ...rank(ENDLESS)], pretending({ PRETEND_STALL: 'stall' }));
    await until(() => run.printed.stderr.includes('steps/s'));
    run.child.kill('SIGUSR1');
    await until(() => hiddenIn(cwd, 'a').some((name) => name.includes('checkpoint')));
    // Past the moment at which Open MPI kills after any other signal.
    await setTimeout(2500);
    rmSync(join(cwd, 'stall'));
    // MPICH's launcher may lose the ranks' exit code once it has passed on a signal.
    expect((await run.ended).stderr).toContain('the run is saved');
    expect(readdirSync(join(cwd, 'a'))).toEqual(['checkpoint.knudsen']);
  });

  inRanks('SIGHUP to one rank saves the run', async () => {
    const cwd = project();
    const run = launch(cwd, ['-n', '2', ...rank(ENDLESS)]);
    await until(() => run.printed.stderr.includes('steps/s'));
    process.kill(parseInt(readFileSync(join(cwd, 'a/.knudsen-lock'), 'utf8')), 'SIGHUP');
    expect((await run.ended).status).toBe(130);
    expect(readdirSync(join(cwd, 'a'))).toEqual(['checkpoint.knudsen']);
  });
});

test.skipIf(!has('openmpi'))("what Open MPI's kill cuts short is cleared up", async () => {
  const cwd = project();
  writeFileSync(join(cwd, 'stall'), '');
  const words = ['-n', '2', ...rank(`${ENDLESS} --checkpoint 1e-9`)];
  const run = launchWith(LAUNCHERS.openmpi, cwd, words, pretending({ PRETEND_STALL: 'stall' }));
  await until(() => existsSync(join(cwd, 'a/.checkpoint.knudsen.knudsen-partial')));
  const pid = parseInt(readFileSync(join(cwd, 'a/.knudsen-lock'), 'utf8'));
  run.child.kill('SIGTERM');
  await run.ended;
  await until(() => !existsSync(`/proc/${pid}/cwd`));
  expect(knudsen(cwd, 'resume', 'a').stderr).toContain('was killed while it saved');
  expect(readdirSync(join(cwd, 'a'))).toEqual([]);
});

describe.skipIf(!has('mpich'))("MPICH's launcher", () => {
  const launch = (...values) => launchWith(LAUNCHERS.mpich, ...values).ended;

  test.each([1, 2])('is recognised with -pmi-port, on %i', async (ranks) => {
    const cwd = project();
    const { status, stderr } = await launch(cwd, ['-pmi-port', '-n', String(ranks), ...rank(RUN)]);
    expect(status, stderr).toBe(0);
    expect(readJson(join(cwd, 'a/summary.json')).mpi?.ranks ?? 1).toBe(ranks);
  });

  test('ends the job with -pmi-port too, if a rank never joins', async () => {
    const words = ['-pmi-port', '-n', '1', ...rank(RUN), ':', '-n', '1', ...rank(`${RUN} --fast`)];
    const { status, stderr } = await launch(project(), words);
    expect(stderr).toContain('unknown option');
    expect(status).not.toBe(0);
  });

  test('is cut off by npx, and the message says what to start instead', async () => {
    const words = `-n 2 npx --offline --no knudsen ${RUN}`.split(' ');
    const { status, stderr } = await launch(project(), words);
    expect(errorsIn(stderr)).toEqual([
      expect.stringMatching(/npx.*PMI_FD/),
      expect.stringContaining('node_modules/.bin/knudsen'),
    ]);
    expect(status).toBe(2);
  });
});

describe("Slurm's tasks without PMI", () => {
  function inStep(cwd, line, variables) {
    const env = { ...process.env, SLURM_STEP_NUM_TASKS: '4', SLURM_PROCID: '0', ...variables };
    return start(process.execPath, [CLI, ...line.split(' ')], {
      cwd,
      env: { UCX_TLS: 'self', ...env },
    }).ended;
  }

  test.each([
    ['a library', {}],
    ['none', { KNUDSEN_MPI_LIBRARY: 'libnothing.so' }],
  ])('are told both remedies, on a machine with %s', async (_, variables) => {
    expect(await inStep(project(), RUN, variables)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/Slurm started 4 tasks.*srun --mpi=pmix.*--no-mpi/s),
    });
  });

  test('run alone with --no-mpi', async () => {
    const cwd = project();
    for (const line of [`${RUN} --checkpoint`, 'resume a', SCAN])
      expect((await inStep(cwd, `${line} --no-mpi`)).status).toBe(0);
  });
});
