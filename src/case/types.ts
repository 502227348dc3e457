// A case as users write it. docs/cases.md describes every key.

export interface Point {
  readonly x: number;
  /** 0 on a 1D mesh. */
  readonly y: number;
  readonly t: number;
}

/** A number, a formula such as `1 + 0.2*sin(2*pi*x)`, or a function. */
export type Value = number | string | ((point: Point) => number);

/** True or false, a formula such as `x < 0 and y > 0`, or a function. */
export type Condition = boolean | string | ((point: Point) => boolean | number);

/** `[ux, uy]`, or ux alone. */
export type Velocity = Value | readonly [Value, Value];

/** One setting for both axes, or `[x, y]`. */
export type PerAxis<Setting = number> = Setting | readonly [Setting, Setting];

/** Exactly one of these gives the rarefaction, for unit length, density and temperature. */
export interface GasSettings {
  epsilon?: number;
  knudsen?: number;
  rarefaction?: number;
  collision?: 'bgk';
  /** ω in μ ∝ T^ω. */
  viscosityExponent?: number;
}

export interface Segment {
  from: number;
  to: number;
  cells: number;
  /** The width of the middle cell over that of the end cells. */
  stretch?: number;
}

export type Axis = Segment | readonly Segment[] | { edges: readonly number[] };

export interface MeshSettings {
  x: Axis;
  /** Leave it out for a 1D case. */
  y?: Axis;
  degree?: PerAxis;
}

export type VelocityRule = 'uniform' | 'half-range';

export interface VelocitySettings {
  rule?: PerAxis<VelocityRule>;
  cutoff?: PerAxis;
  /** Over a whole axis, so an even number. */
  points?: PerAxis;
}

/** Two of density, temperature and pressure. */
export interface State {
  density?: Value;
  temperature?: Value;
  pressure?: Value;
  velocity?: Velocity;
}

export interface InitialState extends State {
  where?: Condition;
}

export type BoundarySettings =
  | { type: 'periodic' }
  | { type: 'outflow' }
  | { type: 'wall'; temperature: Value; velocity?: Velocity }
  | { type: 'phase-change'; temperature: Value; pressure: Value };

export type Boundary = 'periodic' | 'outflow' | BoundarySettings;

export type SideName = 'left' | 'right' | 'bottom' | 'top';

export type Model = 'hybrid' | 'kinetic' | 'navier-stokes' | 'euler';

export interface HybridSettings {
  indicator?: 'local' | 'filbet-xiong';
  toKinetic?: number;
  toFluid?: number;
  kineticWhere?: Condition;
}

export interface TimeSettings {
  end?: number;
  /** A fixed step. Without it, the step is `cfl` times the longest stable one. */
  step?: number;
  cfl?: number;
  order?: number;
}

/** `shock` includes `positivity`. */
export type Limiter = 'none' | 'positivity' | 'shock';

/** States to give beside the final one. */
export interface OutputSettings {
  /** From t = 0 on. */
  every?: number;
  times?: readonly number[];
}

export interface Case {
  name?: string;
  description?: string;
  gas: GasSettings;
  mesh: MeshSettings;
  velocity?: VelocitySettings;
  /** In a list, a later state holds where its `where` is true. */
  initial: InitialState | readonly InitialState[];
  /** `x` sets left and right, and `y` bottom and top. */
  boundaries: Partial<Record<SideName | 'x' | 'y', Boundary>>;
  model?: Model;
  hybrid?: HybridSettings;
  time?: TimeSettings;
  limiter?: Limiter;
  output?: OutputSettings;
}
