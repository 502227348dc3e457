// All that a user's program can see of a build, as lists of facts. A later build may only add to them.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { unzipSync } from 'fflate';
import { readJson } from '../support/files.js';

const RUNS = ['every-key-marching.json', 'every-key-steady.yaml'];

/** Such as "summary.totals.final.mass: number". */
function membersOf(value, path) {
  if (ArrayBuffer.isView(value)) return [`${path}: ${value.constructor.name}`];
  if (Array.isArray(value)) return value.flatMap((item) => membersOf(item, `${path}[]`));
  if (typeof value !== 'object' || value === null) return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([name, part]) => membersOf(part, `${path}.${name}`));
}

/** Each key of a case, with each type and word that it takes. */
function formsOf(schema, path, root = schema) {
  if (schema.$ref) return formsOf(root.definitions[schema.$ref.split('/').at(-1)], path, root);
  const words = schema.enum ?? (schema.const === undefined ? [] : [schema.const]);
  return [
    ...(words.length > 0 ? words : [schema.type ?? []].flat()).map((form) => `${path}: ${form}`),
    ...(schema.anyOf ?? schema.oneOf ?? []).flatMap((form) => formsOf(form, path, root)),
    ...[schema.items ?? []].flat().flatMap((item) => formsOf(item, `${path}[]`, root)),
    ...Object.entries(schema.properties ?? {}).flatMap(([name, part]) =>
      formsOf(part, `${path}.${name}`, root),
    ),
  ];
}

/** Columns count by their place too, since programs read them either way. */
function contentsOf(folder, name) {
  const bytes = readFileSync(join(folder, name));
  const text = String(bytes);
  if (name.endsWith('.json')) return membersOf(JSON.parse(text), '');
  if (name.endsWith('.npz')) return Object.keys(unzipSync(bytes));
  if (name.endsWith('.vtu')) return text.match(/ Name="\w+"/g).map((found) => found.trim());
  if (!name.endsWith('.csv')) return ['is written'];
  const [header] = text.split('\n');
  return header.split(',').map((column, place) => `${place} ${column}`);
}

async function describeApi(load, cases) {
  const knudsen = await load('dist/node.js');
  const facts = Object.keys(knudsen.examples).map((name) => `example ${name}`);
  for (const entry of ['node', 'index', 'worker', 'standalone/knudsen', 'standalone/writers'])
    facts.push(...Object.keys(await load(`dist/${entry}.js`)).map((name) => `${entry} ${name}`));
  for (const run of RUNS) {
    const { outputs, ...result } = await knudsen.simulate(
      knudsen.parseCase(readFileSync(join(cases, run))),
      { onProgress: (progress) => void facts.push(...membersOf(progress, 'progress')) },
    );
    facts.push(...membersOf(result, `${run} result`), `${run} has ${outputs.length} outputs`);
    facts.push(...membersOf(result.sample(0, 0), 'sample'));
  }
  return facts;
}

function describeCommand(root, cases, cwd) {
  const command = (...words) =>
    spawnSync(process.execPath, [join(root, 'dist/cli.js'), ...words], { cwd, encoding: 'utf8' });
  const flags = ['run', 'resume', 'check', 'examples', 'serve'].flatMap((name) =>
    Array.from(
      command(name, '--help').stdout.matchAll(/^ +(?:-\w, )?(--\w+(?: [<[])?)/gm),
      ([, flag]) => `${name} ${flag}`,
    ),
  );
  const files = RUNS.flatMap((run) => {
    command('run', join(cases, run), '--out', run, '--checkpoint', '--threads', '1', '--quiet');
    return readdirSync(join(cwd, run)).flatMap((name) =>
      contentsOf(join(cwd, run), name).map((fact) => `${run} ${name} ${fact}`),
    );
  });
  const exits = [
    `resume ${RUNS[0]} --set time.end=2e-9`,
    '--version',
    'examples couette',
    'run couette --fast',
    'resume nowhere',
    'check couette',
    'run couette --set gas.knudsen=-1',
    'run couette --set steady.maxIterations=2',
    'run shock-tube --set time.step=0.05',
  ].map((line) => `${line}: ${command(...line.split(' ')).status}`);
  return { flags, files, exits };
}

/** `root` is the folder of a package that has been built, and `cases` holds the files to run. */
export async function describeSurface(root, cases) {
  const manifest = readJson(join(root, 'package.json'));
  const scratch = mkdtempSync(join(tmpdir(), 'knudsen-'));
  try {
    const surface = {
      entries: [...Object.keys(manifest.exports), ...Object.keys(manifest.bin)],
      api: await describeApi((file) => import(pathToFileURL(join(root, file)).href), cases),
      keys: formsOf(readJson(join(root, 'dist/case.schema.json')), 'case'),
      ...describeCommand(root, cases, scratch),
    };
    return Object.fromEntries(
      Object.entries(surface).map(([name, facts]) => [name, [...new Set(facts)]]),
    );
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
