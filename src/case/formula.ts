// Reads a formula into a tree, by recursive descent. From the loosest binding to the tightest:
// or, and, not, comparisons, + −, * /, a sign, ^.
import { describeValue } from '../errors.js';
import { FUNCTIONS, type FunctionName, type Operator } from './operations.js';
import { suggest } from './suggest.js';

export type Variable = 'x' | 'y' | 't';

export type Formula =
  | { kind: 'number'; value: number }
  | { kind: 'variable'; name: Variable }
  | { kind: 'operator'; name: Operator; left: Formula; right: Formula }
  | { kind: 'call'; name: FunctionName; operands: Formula[] };

export class FormulaError extends Error {}

export const LONGEST_FORMULA = 4000;
export const DEEPEST_FORMULA = 64;

const TOKEN = /\s*((?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?|[a-z_]\w*|\*\*|[<>=!]=|\S)/giu;
const COMPARISONS = ['<', '<=', '>', '>=', '==', '!='] as const;
const ZERO: Formula = { kind: 'number', value: 0 };

function operation(name: Operator, left: Formula, right: Formula): Formula {
  return { kind: 'operator', name, left, right };
}

class Parser {
  private readonly tokens: { text: string; column: number }[];
  private position = 0;
  private depth = 0;

  constructor(
    text: string,
    private readonly variables: readonly Variable[],
  ) {
    this.tokens = Array.from(text.matchAll(TOKEN), (match) => ({
      text: match[1] === '**' ? '^' : match[1],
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
    throw new FormulaError(`expected ${what}, got ${found}${hint}`);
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
    do operands.push(this.nested(() => this.either()));
    while (this.take(','));
    this.demand(')');
    const { least, most } = FUNCTIONS[name];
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
  return new Parser(text, variables).whole();
}
