// Turns the tree of a formula into a function.
import type { Elementary } from '../../math/elementary.js';
import { FUNCTIONS, OPERATORS } from './operations.js';
import type { Formula, Variable } from './parser.js';

export function compileFormula(
  formula: Formula,
  math: Elementary,
): (point: Record<Variable, number>) => number {
  switch (formula.kind) {
    case 'number':
      return () => formula.value;
    case 'variable':
      return (point) => point[formula.name];
    case 'operator': {
      const apply: (a: number, b: number, math: Elementary) => number = OPERATORS[formula.name];
      const left = compileFormula(formula.left, math);
      const right = compileFormula(formula.right, math);
      return (point) => apply(left(point), right(point), math);
    }
    case 'call': {
      const definition = FUNCTIONS[formula.name];
      const operands = formula.operands.map((operand) => compileFormula(operand, math));
      return (point) =>
        definition.apply(
          operands.map((operand) => operand(point)),
          math,
        );
    }
  }
}
