// What the operators and functions of a formula compute.
import type { Elementary } from '../../math/elementary.js';

type Binary = (a: number, b: number, math: Elementary) => number;

/** A comparison with NaN stays NaN, so that a slip such as `sqrt(x) < 1` is reported. */
function truth(test: (a: number, b: number) => boolean): Binary {
  return (a, b) => (Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(test(a, b)));
}

export const OPERATORS = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '^': (a, b, math) => math.pow(a, b),
  '<': truth((a, b) => a < b),
  '<=': truth((a, b) => a <= b),
  '>': truth((a, b) => a > b),
  '>=': truth((a, b) => a >= b),
  '==': truth((a, b) => a === b),
  '!=': truth((a, b) => a !== b),
  // The left side guards the right, as in `x > 0 and log(x) < 1`.
  and: (a, b) => (a === 0 ? 0 : Math.sign(Math.abs(a)) * Math.sign(Math.abs(b))),
  or: (a, b) => Math.sign(Math.abs(a === 0 ? b : a)),
} satisfies Record<string, Binary>;

export type Operator = keyof typeof OPERATORS;

interface Definition {
  least: number;
  most: number;
  apply(operands: number[], math: Elementary): number;
}

/** For the functions that every engine rounds alike. */
function exact(apply: (x: number) => number): Definition {
  return { least: 1, most: 1, apply: ([x]) => apply(x) };
}

function elementary(name: Exclude<keyof Elementary, 'pow' | 'atan2'>): Definition {
  return { least: 1, most: 1, apply: ([x], math) => math[name](x) };
}

export const FUNCTIONS = {
  abs: exact(Math.abs),
  sign: exact(Math.sign),
  floor: exact(Math.floor),
  ceil: exact(Math.ceil),
  round: exact(Math.round),
  sqrt: exact(Math.sqrt),
  exp: elementary('exp'),
  log: elementary('log'),
  ln: elementary('log'),
  log10: elementary('log10'),
  sin: elementary('sin'),
  cos: elementary('cos'),
  tan: elementary('tan'),
  asin: elementary('asin'),
  acos: elementary('acos'),
  atan: elementary('atan'),
  sinh: elementary('sinh'),
  cosh: elementary('cosh'),
  tanh: elementary('tanh'),
  erf: elementary('erf'),
  atan2: { least: 2, most: 2, apply: ([y, x], math) => math.atan2(y, x) },
  pow: { least: 2, most: 2, apply: ([base, exponent], math) => math.pow(base, exponent) },
  mod: { least: 2, most: 2, apply: ([a, b]) => a - b * Math.floor(a / b) },
  hypot: { least: 2, most: 2, apply: ([a, b]) => Math.sqrt(a * a + b * b) },
  min: { least: 2, most: Infinity, apply: (operands) => Math.min(...operands) },
  max: { least: 2, most: Infinity, apply: (operands) => Math.max(...operands) },
  if: {
    least: 3,
    most: 3,
    apply: ([test, yes, no]) => (Number.isNaN(test) ? NaN : test ? yes : no),
  },
} satisfies Record<string, Definition>;

export type FunctionName = keyof typeof FUNCTIONS;
