// The elementary functions that the kernels lend to the host.

type Unary =
  | 'exp'
  | 'log'
  | 'log10'
  | 'sin'
  | 'cos'
  | 'tan'
  | 'asin'
  | 'acos'
  | 'atan'
  | 'sinh'
  | 'cosh'
  | 'tanh'
  | 'erf';

/** Whatever reaches a result uses these, because `Math` rounds differently from engine to engine. */
export type Elementary = Record<Unary, (x: number) => number> &
  Record<'pow' | 'atan2', (a: number, b: number) => number>;
