import { EXAMPLE_TEXTS } from '../src/generated/example-texts.js';
import { examples } from '../src/index.js';
import { refuse } from '../src/messages/errors.js';
import { describeValue } from '../src/messages/phrases.js';
import { suggest } from '../src/messages/suggest.js';
import { printOutput } from './terminal.js';

export const EXAMPLE_NAMES = Object.keys(examples);

export function exampleText(name: string): string | undefined {
  return Object.hasOwn(EXAMPLE_TEXTS, name) ? EXAMPLE_TEXTS[name] : undefined;
}

export function showExamples(name: string | undefined): void {
  if (name === undefined) {
    const width = Math.max(...EXAMPLE_NAMES.map((key) => key.length));
    for (const [key, { description = '' }] of Object.entries(examples))
      printOutput(`${key.padEnd(width)}  ${description}`);
    return;
  }
  const text =
    exampleText(name) ??
    refuse('', `no example is called ${describeValue(name)}${suggest(name, EXAMPLE_NAMES)}`);
  printOutput(text.trimEnd());
}
