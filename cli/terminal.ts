// Everything that the command prints.
import { closeSync } from 'node:fs';
import { isatty } from 'node:tty';

/** Control characters from a case must not steer the terminal. */
function printable(text: string): string {
  return text.replace(
    /[^\P{Cc}\n\t]|\p{Bidi_Control}/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

let isLineOpen = false;
let isSilent = false;

/** A reader such as `head` may close the pipe early, or the terminal may hang up. The run must still end in order. */
export function outliveReaders(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE' && !stream.isTTY) throw error;
    });
  }
  // Node aborts as it exits if it cannot restore the settings of a terminal that is still open.
  const terminals = [0, 1, 2].filter(isatty);
  process.on('exit', () => {
    for (const descriptor of terminals) if (!isatty(descriptor)) closeSync(descriptor);
  });
}

/** Among ranks, only one speaks. */
export function silence(shouldBe: boolean): void {
  isSilent = shouldBe;
}

function closeLine(): void {
  if (isLineOpen) process.stderr.write('\r\x1b[K');
  isLineOpen = false;
}

/** Replaces the line that the last call wrote. Only for a terminal. */
export function printStatus(text: string): void {
  if (isSilent) return;
  closeLine();
  process.stderr.write(text.slice(0, (process.stderr.columns || 80) - 1));
  isLineOpen = true;
}

export function printOutput(text: string): void {
  if (isSilent) return;
  closeLine();
  process.stdout.write(`${printable(text)}\n`);
}

export function printNote(text: string): void {
  if (isSilent) return;
  closeLine();
  process.stderr.write(`${printable(text)}\n`);
}

export function printWarning(text: string): void {
  printNote(`warning: ${text}`);
}

export function printError(text: string): void {
  for (const line of text.split('\n')) printNote(`error: ${line}`);
}
