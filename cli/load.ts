// Finds the case that the command line names, and applies `--set` to it.
import { readFile } from 'node:fs/promises';
import { parse } from 'node:path';
import { override } from '../src/case/override.js';
import { checkCase, readYaml } from '../src/case/parse.js';
import { suggest } from '../src/case/suggest.js';
import { describeValue, messageOf, refuse } from '../src/errors.js';
import type { Case } from '../src/index.js';
import { EXAMPLE_NAMES, exampleText } from './examples.js';

/** A file comes before an example of the same name. */
async function readSource(source: string): Promise<string> {
  try {
    return await readFile(source, 'utf8');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const example = code === 'ENOENT' || code === 'EISDIR' ? exampleText(source) : undefined;
    if (example !== undefined) return example;
    if (code !== 'ENOENT') refuse('', `cannot read ${source}: ${messageOf(error)}`);
    refuse('', `no file or example is called "${source}"${suggest(source, EXAMPLE_NAMES)}`);
  }
}

function applySetting(input: unknown, setting: string): unknown {
  const [, key = '', text = ''] = /^([^=]+)=(.*\S.*)$/s.exec(setting) ?? [];
  if (!key) refuse('--set', `expected key.path=value, got ${describeValue(setting)}`);
  let value: unknown;
  try {
    value = readYaml(text);
  } catch (error) {
    refuse(key, `expected a value in YAML, got ${describeValue(text)}: ${messageOf(error)}`);
  }
  return override(input, key.trim(), value);
}

export async function loadCase(source: string, settings: readonly string[] = []): Promise<Case> {
  const input = checkCase(settings.reduce(applySetting, readYaml(await readSource(source))));
  return { ...input, name: input.name ?? parse(source).name };
}
