import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileFormula } from '../../src/case/formula/compile.js';
import { FormulaError, parseFormula } from '../../src/case/formula/parser.js';
import { math } from '../support/internals.js';
import { holds } from '../support/properties.js';

const evaluate = (text) =>
  compileFormula(parseFormula(text, ['x', 'y', 't']), math)({ x: 3, y: 0.5, t: 2 });

test.each([
  ['-x^2', -9],
  ['2^3^2', 512],
  ['2**-1', 0.5],
  ['1 - 2 - 3', -4],
  ['12/x/2', 2],
  ['1 + 2*x^2', 19],
  ['(1 + 2)*-x', -9],
  ['1.5e1 + .5 + 2.', 17.5],
  ['1 < x < 2', 0],
  ['1 < x <= 3', 1],
  ['x > 1 or y > 1 and t > 5', 1],
  ['not x > 5 and y == 0.5', 1],
  ['x != 3', 0],
  ['x < 0 and log(-x) > 1', 0],
  ['if(x > 1, y, sqrt(-1))', 0.5],
  ['min(x, y, t) + max(x, t)', 3.5],
  ['mod(-x, 2)', 1],
  ['hypot(x, 4)', 5],
  ['cos(pi)', -1],
  ['erf(y)', 0.5204998778130465],
  ['erf(-x)', -0.9999779095030014],
  ['atan2(y, -x)', Math.atan2(0.5, -3)],
  ['−x + 1d−1', -2.9],
  ['COS(Pi) × 2', -2],
  ['max(1,2,3)', 3],
  ['ln(x)', Math.log(3)],
  ...'abs sign floor ceil round sqrt exp log log10 sin cos tan asin acos atan sinh cosh tanh'
    .split(' ')
    .map((name) => [`${name}(0.7)`, Math[name](0.7)]),
])('%s', (text, expected) => {
  expect(evaluate(text)).toBeCloseTo(expected, 13);
});

test.each([
  ['2x', 'expected an operator, got "x" at column 2'],
  ['(1 + x', 'expected ")", got the end'],
  ['sqtr(x)', 'got "sqtr" at column 1 (did you mean "sqrt"?)'],
  ['sin(x, y)', 'expected 1 argument for sin, got 2'],
  ['constructor', 'got "constructor"'],
  ['1 + 0,5*x', 'point, not a comma'],
  ['max(x, 0,5)', 'point, not a comma'],
  ['T', 'got "T"'],
  [`${'0<('.repeat(40)}1${')<2'.repeat(40)}`, 'at most 20000 terms'],
  ['', 'got the end'],
  [`${'('.repeat(100)}1${')'.repeat(100)}`, 'at most 64 levels'],
  ['1+'.repeat(3000) + '1', 'at most 4000 characters'],
])('refuses formula %#', (text, message) => {
  expect(() => evaluate(text)).toThrow(message);
});

test.each([
  ['+', 2000],
  ['<', 0],
])('the longest chain of %s fits the stack', (operator, expected) => {
  expect(evaluate(`1${operator}`.repeat(1999) + '1')).toBe(expected);
});

test('any text gives a number or a FormulaError', () => {
  const token = fc.constantFrom(
    ...'x y t pi sin if min ( ) , + - * / ^ ** < == and or not 1 .5 1e9 e . ! é'.split(' '),
  );
  return holds(2000, { tokens: fc.array(token, { maxLength: 12 }) }, ({ tokens }) => {
    let outcome;
    try {
      outcome = evaluate(tokens.join(' '));
    } catch (error) {
      outcome = error;
    }
    expect(typeof outcome === 'number' || outcome instanceof FormulaError).toBe(true);
  });
});
