// Finds the case that the command line names, and applies `--set` to it.
import { createReadStream } from 'node:fs';
import { dirname, parse, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { isCaseKey, locateProblem, within, type Origin } from '../src/case/origin.js';
import { override, pathOf } from '../src/case/override.js';
import { checkCase, checkRead } from '../src/case/parse.js';
import { TEXT_KEY, readDocument, readYaml } from '../src/case/read/document.js';
import { LARGEST_FILE, LARGEST_MESH_FILE } from '../src/case/read/limits.js';
import type { Case } from '../src/index.js';
import { CaseError, messageOf, refuse } from '../src/messages/errors.js';
import { describeValue } from '../src/messages/phrases.js';
import { suggest } from '../src/messages/suggest.js';
import { EXAMPLE_NAMES, exampleText } from './examples.js';

interface Setting {
  key: string;
  value: unknown;
}

let lastLoaded: Origin = {};

/** A file comes before an example of the same name. */
async function readSource(source: string): Promise<string | Uint8Array> {
  try {
    // One byte past the limit shows that it is too large, even for a device that has no size.
    return await buffer(createReadStream(source, { end: LARGEST_FILE }));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const example = code === 'ENOENT' || code === 'EISDIR' ? exampleText(source) : undefined;
    if (example !== undefined) return example;
    if (code !== 'ENOENT') refuse('', `cannot read ${source}: ${messageOf(error)}`);
    refuse('', `no file or example is called "${source}"${suggest(source, EXAMPLE_NAMES)}`);
  }
}

export function readSetting(setting: string): Setting {
  const [, path = '', text = ''] = /^([^=]*)=(.*)$/s.exec(setting) ?? [];
  if (!path.trim() || !text.trim())
    refuse('--set', `expected key.path=value, got ${describeValue(setting)}`);
  const key = pathOf(path.trim()).join('.');
  if (TEXT_KEY.test(key) && !/^\s*(?:["']|null\s*$)/.test(text)) return { key, value: text.trim() };
  try {
    return { key, value: readYaml(text, key) };
  } catch (error) {
    if (!(error instanceof CaseError)) throw error;
    const causes = error.problems.map(({ message }) => message).join('; ');
    refuse(key, `cannot read ${describeValue(text)}: ${causes}`);
  }
}

function applySetting(input: unknown, { key, value }: Setting): unknown {
  return override(input, key, value);
}

/** Removing an item from a list moves those after it. */
function keyChangedBy({ key, value }: Setting): string {
  return value === null ? key.replace(/\.\d+$/, '') : key;
}

/** Applies `key.path=value` settings to a copy, and checks it. */
export function applySettings(input: Case, settings: readonly string[]): Case {
  return checkCase(settings.map(readSetting).reduce(applySetting, input));
}

/** A mesh file is named relative to its case. */
async function withMeshFile(input: Case, source: string): Promise<Case> {
  const { file, data } = input.mesh;
  if (file === undefined || data !== undefined) return input;
  const path = resolve(dirname(source), file);
  const bytes = await buffer(createReadStream(path, { end: LARGEST_MESH_FILE })).catch(
    (error: unknown) => refuse('mesh.file', `cannot read ${path}: ${messageOf(error)}`),
  );
  return checkCase({ ...input, mesh: { ...input.mesh, data: bytes } });
}

/** Reads the file once, and gives a way to make its case with further settings. */
export async function openCase(
  source: string,
  settings: readonly string[] = [],
): Promise<(...more: Setting[]) => Promise<Case>> {
  lastLoaded = {};
  const common = settings.map(readSetting);
  const content = await readSource(source);
  const { value, lines, problems } = within({ file: source }, () => readDocument(content));
  return async (...more) => {
    const changes = [...common, ...more];
    const changed = changes.reduce(applySetting, value);
    lastLoaded = { file: source, lines, changed: changes.map(keyChangedBy) };
    const input = within(lastLoaded, () => checkRead(changed, problems));
    return withMeshFile({ ...input, name: input.name ?? parse(source).name }, source);
  };
}

export async function loadCase(source: string, settings?: readonly string[]): Promise<Case> {
  return (await openCase(source, settings))();
}

/** Adds the file and lines of the case last loaded, for what is found while it is set up or run. */
export function locate(error: CaseError): CaseError {
  return new CaseError(
    error.problems.map((problem) =>
      isCaseKey(problem.key) ? locateProblem(problem, lastLoaded) : problem,
    ),
  );
}
