// The tutorial, followed as it is printed.
import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, ROOT, readJson } from '../support/files.js';
import { scratchFolder } from '../support/scratch.js';
import { rowsOf } from '../support/tables.js';
import { has, pathOf } from '../support/tools.js';

const PAGE = readFileSync(join(ROOT, 'docs/tutorial.md'), 'utf8');
const RT = 296.8 * 293;

test.skipIf(!has('matplotlib'))('its blocks run, and give the numbers that it quotes', () => {
  const cwd = scratchFolder();
  const bin = join(cwd, 'bin');
  mkdirSync(bin);
  writeFileSync(join(bin, 'knudsen'), `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`, {
    mode: 0o755,
  });
  const env = { ...process.env, PATH: bin + delimiter + process.env.PATH, MPLBACKEND: 'Agg' };
  const table = () => rowsOf(readFileSync(join(cwd, 'results/slot-scan/scan.csv'), 'utf8'));
  let [printed, scanned] = ['', []];
  for (const [, language, block] of PAGE.matchAll(/```(\w*)\n(.*?)```/gs)) {
    if (language === 'yaml') appendFileSync(join(cwd, 'slot.yaml'), block);
    if (language === 'yaml' || language === '') continue;
    if (language === 'python') scanned = table();
    const [program, flag] = language === 'sh' ? ['sh', '-ec'] : [pathOf('matplotlib'), '-c'];
    const { status, stdout, stderr } = spawnSync(program, [flag, block], {
      cwd,
      env,
      encoding: 'utf8',
    });
    expect(status, stderr).toBe(0);
    expect(stderr).not.toMatch(/^warning/m);
    printed += stdout;
  }

  for (const file of [
    'mesh.svg',
    'results/slot/report.html',
    'results/slot/fields.npz',
    'results/slot-scan/scan-sections.slot.massFlow.svg',
    'conductance.png',
  ])
    expect(existsSync(join(cwd, file)), file).toBe(true);
  expect(PAGE).toContain(`here ${/# cells: +(\d+)/.exec(printed)[1]} cells`);
  const { sections, errors } = readJson(join(cwd, 'results/slot/summary.json'));
  for (const { massFlow } of [sections.slot, errors.sections.slot])
    expect(PAGE).toContain(`is ${(1e6 * massFlow).toFixed(2)}e-6`);

  const quoted = Array.from(PAGE.matchAll(/^\| ([\d.]+) +\| ([\d.]+) +\| ([\d.]+) +\|$/gm), (row) =>
    row.slice(1).map(Number),
  );
  expect(quoted.map(([pressure]) => pressure)).toEqual(scanned.map(({ value }) => Number(value)));
  for (const [index, [pressure, conductance, error]] of quoted.entries()) {
    const litres = (column) => (2000 * RT * scanned[index][column]) / pressure;
    expect(Math.abs(litres('sections.slot.massFlow') - conductance)).toBeLessThan(0.06);
    expect(Math.abs(litres('errors.sections.slot.massFlow') - error)).toBeLessThan(0.06);
  }
  const entering = (0.1 * 0.5e-3) / Math.sqrt(2 * Math.PI * RT);
  expect(PAGE).toContain(
    `${Math.round((100 * scanned[0]['sections.slot.massFlow']) / entering)}% of`,
  );
  // The same seconds show that these points were not computed again.
  expect(table()).toHaveLength(7);
  expect(table()).toEqual(expect.arrayContaining(scanned));
});
