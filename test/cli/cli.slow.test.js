import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { examples, parseCase, simulate } from 'knudsen';
import { expect, test } from 'vitest';
import { WAVE_2D } from '../support/cases.js';
import { CLI, knudsen, readCsv, readJson } from '../support/files.js';
import { scratchFolder } from '../support/scratch.js';

test('run writes the numbers that the API gives', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'my wave.json'), JSON.stringify(WAVE_2D));
  const { status, stdout, stderr } = knudsen(folder, 'run', 'my wave.json');
  expect(status).toBe(0);
  expect(stderr).toMatch(/100%.*t = 0.05.*kinetic/);
  expect(stdout).toContain(join('results', 'my-wave'));

  const result = await simulate(WAVE_2D);
  const columns = readCsv(join(folder, 'results/my-wave/fields.csv'));
  expect(Object.keys(columns).join()).toBe(
    'x,y,density,ux,uy,temperature,pressure,qx,qy,pxx,pxy,pyy,kinetic',
  );
  for (const [name, values] of Object.entries(result.fields))
    expect(columns[name]).toEqual([...values]);
  expect([columns.x[1], columns.y[1], columns.y[6]]).toEqual([
    result.x[1],
    result.y[0],
    result.y[1],
  ]);
  expect(readJson(join(folder, 'results/my-wave/summary.json'))).toEqual({
    ...result.summary,
    case: { name: 'my wave', ...result.summary.case },
    seconds: expect.any(Number),
    outputs: [],
  });
});

test('--set changes an example, --out places it and --quiet says nothing', () => {
  const folder = scratchFolder();
  const { status, stdout, stderr } = knudsen(
    folder,
    ...'run shock-tube --set gas.knudsen=0.002 --set mesh.x.cells=20 --out a/b --quiet'.split(' '),
  );
  expect([status, stdout, stderr]).toEqual([0, '', '']);
  expect(readJson(join(folder, 'a/b/summary.json')).case.gas).toEqual({
    knudsen: 0.002,
    collision: 'bgk',
    viscosityExponent: 1,
  });
  expect(readFileSync(join(folder, 'a/b/fields.csv'), 'utf8')).toMatch(
    /^x,density,.*\n(.*\n){20}$/,
  );
});

test('examples lists them, and prints one that is a case', () => {
  const folder = scratchFolder();
  expect(knudsen(folder, 'examples').stdout.match(/^\S+/gm)).toEqual(Object.keys(examples));
  expect({
    name: 'ghost-effect',
    ...parseCase(knudsen(folder, 'examples', 'ghost-effect').stdout),
  }).toEqual(examples['ghost-effect']);
});

test('check prints a case, its step, memory and work, and writes nothing', () => {
  const folder = scratchFolder();
  const { status, stdout } = knudsen(folder, 'check', 'riemann-2d', '--set', 'model=kinetic');
  expect(status).toBe(0);
  expect(parseCase(stdout)).toMatchObject({ model: 'kinetic', time: { order: 1 } });
  expect(stdout).toMatch(/step: +0.0005, so 700 steps\n# memory: 4[2-4]\d MB\n# work: +1.84e\+10 /);
  expect(readdirSync(folder)).toEqual([]);
});

test.each([
  [
    'run shock-tube --set mesh.x.cells=many',
    /mesh.x.cells: expected a whole number .*, got "many"/,
  ],
  [
    'check shock-tube --set initial.1.density=x-1',
    /initial.1.density: expected a positive number, got -0.49/,
  ],
  ['run shock-tube --set time.end', /--set: expected key.path=value, got "time.end"/],
  ['run shock-tube --set initial.density=2', /initial: this is a list/],
  ['run shock-tube --set __proto__.model=euler', /__proto__: unknown key/],
  ['run shock-tub', /no file or example is called "shock-tub" \(did you mean "shock-tube"\?\)/],
  ['run shock-tube --threads two', /--threads/],
  ['run shock-tube --fast', /unknown option/],
  ['examples nothing', /no example is called "nothing"/],
  ['', /Usage/],
])('knudsen %s is bad input', (line, message) => {
  const folder = scratchFolder();
  const { status, stderr } = knudsen(folder, ...line.split(' ').filter(Boolean));
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
  expect(readdirSync(folder)).toEqual([]);
});

test('a run that goes wrong exits with 1 and writes no result', () => {
  const folder = scratchFolder();
  const { status, stderr } = knudsen(
    folder,
    ...'run shock-tube --set time.step=0.05 --out .'.split(' '),
  );
  expect(stderr).toMatch(/error: step 1, t = 0, x = 0.\d+: the density became -/);
  expect(status).toBe(1);
  expect(readdirSync(folder)).toEqual([]);
});

test('Ctrl-C exits with 130', async () => {
  const child = spawn(process.execPath, [CLI, 'run', 'evaporation-weak'], { cwd: scratchFolder() });
  await once(child.stderr, 'data');
  child.kill('SIGINT');
  expect((await once(child, 'exit'))[0]).toBe(130);
});

test('a steady run that does not converge exits with 1, and still writes its last state', () => {
  const folder = scratchFolder();
  const { status, stderr } = knudsen(
    folder,
    ...'run couette --set steady.maxIterations=3 --out .'.split(' '),
  );
  expect(stderr).toMatch(/δ = 1 for unit length[^]*residual[^]*did not converge/);
  expect(status).toBe(1);
  expect(readJson(join(folder, 'summary.json'))).toMatchObject({
    converged: false,
    iterations: 3,
    warnings: [expect.stringContaining('did not converge')],
  });
  expect(readCsv(join(folder, 'residuals.csv')).iteration).toEqual([1, 2, 3]);
  expect(readCsv(join(folder, 'fields.csv')).uy).toHaveLength(20);
});
