// Reads a formula into a tree, by recursive descent. From the loosest binding to the tightest:
// or, and, not, comparisons, + −, * /, a sign, ^.
import { DECIMAL_COMMA, describeValue } from '../../messages/phrases.js';
import { suggest } from '../../messages/suggest.js';
import { FUNCTIONS, type FunctionName, type Operator } from './operations.js';

export type Variable = 'x' | 'y' | 't';

export type Formula =
  | { kind: 'number'; value: number }
  | { kind: 'variable'; name: Variable }
  | { kind: 'operator'; name: Operator; left: Formula; right: Formula }
  | { kind: 'call'; name: FunctionName; operands: Formula[] };

export class FormulaError extends Error {}

const LONGEST_FORMULA = 4000;
const DEEPEST_FORMULA = 64;
const MOST_TERMS = 20_000;

const TOKEN = /\s*((?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?|[a-z_]\w*|\*\*|[<>=!]=|\S)/giu;
const COMPARISONS = ['<', '<=', '>', '>=', '==', '!='] as const;
const ZERO: Formula = { kind: 'number', value: 0 };

const SPELLINGS = new Map(
  Object.entries({ '**': '^', '×': '*', '·': '*', '≤': '<=', '≥': '>=', π: 'pi' }),
);

/** Word processors and PDFs have a minus sign and dashes of their own. */
export function plainSigns(text: string): string {
  return text.replace(/[\u2010-\u2013\u2212\uFF0D]/g, '-');
}

/** A lone letter keeps its case, because `T` is more likely a temperature than the time. */
function spell(token: string): string {
  return SPELLINGS.get(token) ?? (token.length > 1 ? token.toLowerCase() : token);
}

/** `a < b < c` holds b twice, so nesting such comparisons doubles the work at each level. */
function checkTerms(formula: Formula): void {
  const waiting = [formula];
  for (let count = 1, term; (term = waiting.pop()); count++) {
    if (count > MOST_TERMS)
      throw new FormulaError(
        `expected at most ${MOST_TERMS} terms once comparisons are written out`,
      );
    if (term.kind === 'operator') waiting.push(term.left, term.right);
    else if (term.kind === 'call') waiting.push(...term.operands);
  }
}

function operation(name: Operator, left: Formula, right: Formula): Formula {
  return { kind: 'operator', name, left, right };
}

class Parser {
  private readonly tokens: { text: string; column: number }[];
  private position = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly variables: readonly Variable[],
  ) {
    this.tokens = Array.from(text.matchAll(TOKEN), (match) => ({
      text: spell(match[1]),
      column: match.index + match[0].length - match[1].length + 1,
    }));
  }

  whole(): Formula {
    const formula = this.either();
    if (this.position < this.tokens.length) this.expected('an operator');
    return formula;
  }

  private expected(what: string, hint = ''): never {
    const token = this.tokens.at(this.position);
    const found = token ? `${describeValue(token.text)} at column ${token.column}` : 'the end';
    const isDecimal = token && /^\d,\d/.test(this.text.slice(token.column - 2));
    throw new FormulaError(
      `expected ${what}, got ${found}${isDecimal ? `; ${DECIMAL_COMMA}` : hint}`,
    );
  }

  private take<Text extends string>(...options: readonly Text[]): Text | undefined {
    const found = options.find((option) => option === this.tokens.at(this.position)?.text);
    if (found) this.position++;
    return found;
  }

  private demand(text: string): void {
    if (!this.take(text)) this.expected(`"${text}"`);
  }

  private nested(read: () => Formula): Formula {
    if (++this.depth > DEEPEST_FORMULA) this.expected(`at most ${DEEPEST_FORMULA} levels`);
    const formula = read();
    this.depth--;
    return formula;
  }

  private chain(names: readonly Operator[], read: () => Formula): Formula {
    let formula = read();
    for (let name; (name = this.take(...names));) formula = operation(name, formula, read());
    return formula;
  }

  private either(): Formula {
    return this.chain(['or'], () => this.chain(['and'], () => this.negation()));
  }

  private negation(): Formula {
    if (!this.take('not')) return this.comparison();
    return operation(
      '==',
      this.nested(() => this.negation()),
      ZERO,
    );
  }

  /** `a < b < c` means what it does on paper. */
  private comparison(): Formula {
    let left = this.sum();
    let all: Formula | undefined;
    for (let name; (name = this.take(...COMPARISONS));) {
      const right = this.sum();
      const link = operation(name, left, right);
      all = all ? operation('and', all, link) : link;
      left = right;
    }
    return all ?? left;
  }

  private sum(): Formula {
    return this.chain(['+', '-'], () => this.chain(['*', '/'], () => this.signed()));
  }

  private signed(): Formula {
    const sign = this.take('+', '-');
    if (sign)
      return operation(
        sign,
        ZERO,
        this.nested(() => this.signed()),
      );
    const base = this.atom();
    return this.take('^')
      ? operation(
          '^',
          base,
          this.nested(() => this.signed()),
        )
      : base;
  }

  private atom(): Formula {
    if (this.take('(')) {
      const inner = this.nested(() => this.either());
      this.demand(')');
      return inner;
    }
    if (this.take('pi')) return { kind: 'number', value: Math.PI };
    const variable = this.take(...this.variables);
    if (variable) return { kind: 'variable', name: variable };
    const functions = Object.keys(FUNCTIONS) as FunctionName[];
    const name = this.take(...functions);
    if (name) return this.call(name);

    const text = this.tokens.at(this.position)?.text ?? '';
    if (/^\.?\d/.test(text)) {
      this.position++;
      return { kind: 'number', value: Number(text.replace(/d/i, 'e')) };
    }
    const names = [...this.variables, 'pi'];
    this.expected(
      `a number, ${names.join(', ')} or a function`,
      suggest(text, [...names, ...functions]),
    );
  }

  private call(name: FunctionName): Formula {
    this.demand('(');
    const operands: Formula[] = [];
    const commas: string[] = [];
    do {
      operands.push(this.nested(() => this.either()));
      const { column = 0 } = this.tokens.at(this.position) ?? {};
      commas.push(this.text.slice(column - 2, column + 1));
    } while (this.take(','));
    this.demand(')');
    const { least, most } = FUNCTIONS[name];
    // max(x, 0,5) would otherwise pass for three arguments.
    const isSplit = operands.length > least && commas.some((comma) => /\d,\d/.test(comma));
    if (isSplit && commas.some((comma) => comma.endsWith(', ')))
      throw new FormulaError(
        `a comma between digits is ambiguous in ${name}; ${DECIMAL_COMMA}, or put a space after it`,
      );
    if (operands.length < least || operands.length > most) {
      const count = `${least}${most > least ? ' or more' : ''} argument${most > 1 ? 's' : ''}`;
      throw new FormulaError(`expected ${count} for ${name}, got ${operands.length}`);
    }
    return { kind: 'call', name, operands };
  }
}

export function parseFormula(text: string, variables: readonly Variable[]): Formula {
  if (text.length > LONGEST_FORMULA) {
    throw new FormulaError(`expected at most ${LONGEST_FORMULA} characters, got ${text.length}`);
  }
  const formula = new Parser(plainSigns(text), variables).whole();
  checkTerms(formula);
  return formula;
}
