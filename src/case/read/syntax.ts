// Parses YAML, which includes JSON, into a tree. It gives up early on text that is past a limit.
import { Composer, Lexer, LineCounter, Parser, type CST, type ParsedNode } from 'yaml';
import { CaseError } from '../../messages/errors.js';
import { LEGACY_BYTES } from './decode.js';
import { DEEPEST_NESTING, MOST_VALUES, TOO_DEEP, TOO_MANY } from './limits.js';

// A value on a line of its own, with an indent, a dash and a comment, takes about this many.
const MOST_LEXEMES = 8 * MOST_VALUES;
const STARTS_OF_VALUES = new Set([',', '-', '?']);

export interface Tree {
  root: ParsedNode | null;
  lineAt: (offset: number) => number;
}

function causeOf(message: string): string {
  if (message.includes('\uFFFD')) return LEGACY_BYTES;
  return message.includes('`') ? `${message}; remove any Markdown fence round the case` : message;
}

export function parseTree(text: string): Tree {
  const counter = new LineCounter();
  counter.addNewLine(0);
  const lineAt = (offset: number): number => counter.linePos(offset).line;
  function refuseAt(offset: number, message: string): never {
    throw new CaseError([{ key: '', message, line: lineAt(offset) }]);
  }

  const parser = new Parser(counter.addNewLine);
  const tokens: CST.Token[] = [];
  let [lexemes, values] = [0, 0];
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) tokens.push(token);
    // The document and the scalar being read are on the stack too.
    if (parser.stack.length > DEEPEST_NESTING + 2) refuseAt(parser.offset, TOO_DEEP);
    if (STARTS_OF_VALUES.has(lexeme)) values++;
    if (++lexemes > MOST_LEXEMES || values > MOST_VALUES) refuseAt(parser.offset, TOO_MANY);
  }
  tokens.push(...parser.end());

  // Repeated keys are found later, where both lines are known.
  const composer = new Composer({ schema: 'core', resolveKnownTags: false, uniqueKeys: false });
  let root: ParsedNode | null = null;
  for (const { contents, errors, warnings, range } of composer.compose(tokens, true, text.length)) {
    // After one slip, a parser tends to find several more on the same line.
    const faults = new Map(
      [...errors, ...warnings]
        .reverse()
        .map(({ pos, message }) => [lineAt(pos[0]), causeOf(message)]),
    );
    if (faults.size > 0)
      throw new CaseError(
        [...faults].reverse().map(([line, message]) => ({ key: '', message, line })),
      );
    if (!contents || contents.range[0] === contents.range[1]) continue;
    if (root) refuseAt(range[0], 'expected one case in a file, got a second document');
    root = contents;
  }
  return { root, lineAt };
}
