// Reads the words and numbers of a Gmsh file in turn, as text or as binary.
import { describeValue } from '../../messages/phrases.js';

export class GmshError extends Error {}

const LINE_FEED = 10;
const LONGEST_WORD = 200;
const decoder = new TextDecoder();

export class Cursor {
  /** Of the section in hand. Some are text even in a binary file. */
  isBinary = false;
  isLittleEndian = true;
  sizeBytes = 8;
  section = 'its start';
  private at = 0;
  private readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    if (bytes[0] === 0xef && bytes[1] === 0xbb) this.at = 3;
  }

  fail(fault: string): never {
    const line = this.bytes
      .subarray(0, this.at)
      .reduce((count, byte) => count + Number(byte === LINE_FEED), 1);
    throw new GmshError(
      `${fault}, in ${this.section} at ${this.isBinary ? `byte ${this.at}` : `line ${line}`}`,
    );
  }

  private need(bytes: number): number {
    if (this.at + bytes > this.bytes.length) this.fail('the file is cut short');
    return (this.at += bytes) - bytes;
  }

  get isAtEnd(): boolean {
    while (this.bytes[this.at] <= 32) this.at++;
    return this.at >= this.bytes.length;
  }

  word(): string {
    if (this.isAtEnd) this.fail('the file is cut short');
    let word = '';
    while (this.bytes[this.at] > 32 && word.length < LONGEST_WORD)
      word += String.fromCharCode(this.bytes[this.at++]);
    return word;
  }

  restOfLine(): string {
    const end = this.bytes.indexOf(LINE_FEED, this.at);
    const start = this.need(end < 0 ? Infinity : end + 1 - this.at);
    return decoder
      .decode(this.bytes.subarray(start, Math.min(end, start + 4 * LONGEST_WORD)))
      .trim();
  }

  comesNext(letter: string): boolean {
    return !this.isAtEnd && this.bytes[this.at] === letter.charCodeAt(0);
  }

  skipReal(): void {
    if (this.isBinary) this.need(8);
    else this.word();
  }

  skipTo(word: string): void {
    while (this.word() !== word);
  }

  private parsed(expected: string, test: (value: number) => boolean, binary: () => number): number {
    const word = this.isBinary ? binary() : this.word();
    if (!test(Number(word))) this.fail(`expected ${expected}, got ${describeValue(word)}`);
    return Number(word);
  }

  real(): number {
    return this.parsed('a number', Number.isFinite, () =>
      this.view.getFloat64(this.need(8), this.isLittleEndian),
    );
  }

  integer(): number {
    return this.parsed('a whole number', Number.isSafeInteger, () =>
      this.view.getInt32(this.need(4), this.isLittleEndian),
    );
  }

  /** What version 4 stores as a size_t. */
  size(): number {
    if (this.sizeBytes === 4) return this.integer();
    return this.parsed('a whole number', Number.isSafeInteger, () =>
      Number(this.view.getBigUint64(this.need(8), this.isLittleEndian)),
    );
  }

  /** Every item takes at least a byte, so a damaged count cannot ask for more than the file has. */
  checkCount(count: number): number {
    if (count < 0 || count > this.bytes.length - this.at)
      this.fail(`the file is cut short or damaged: it has no room for ${count} items`);
    return count;
  }

  list<Item>(count: number, read: () => Item): Item[] {
    return Array.from({ length: this.checkCount(count) }, read);
  }
}
