// Everything that the command prints.

/** Control characters from a case must not steer the terminal. */
function printable(text: string): string {
  return text.replace(
    /[^\P{Cc}\n\t]|\p{Bidi_Control}/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

let isLineOpen = false;
let isSilent = false;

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
