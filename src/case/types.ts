// A case as users write it. docs/cases.md describes every key.
import type { Species, SpeciesName } from '../gas/species.js';
import type { Collision } from '../gas/transport.js';
import type { PerAxis } from '../mesh/axes.js';
import type { Shape } from '../meshing/shapes.js';
import type { Spot } from '../meshing/sizes.js';
import type { VelocitySettings } from '../velocity/grid.js';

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

/** The components along x and y, or the first alone. */
export type Vector = Value | readonly [Value, Value];

/** Give exactly one of the first four. With a species, the case and its results are in SI units. */
export interface GasSettings {
  /** These three are for unit length, density and temperature. */
  epsilon?: number;
  knudsen?: number;
  rarefaction?: number;
  species?: SpeciesName | Species;
  collision?: Collision;
  prandtl?: number;
  /** ω in μ ∝ T^ω. */
  viscosityExponent?: number;
  /** Of freedom, beyond translation. */
  internalDegrees?: number;
  /** Over the shear viscosity. It sets how fast the two temperatures meet. */
  bulkViscosity?: number;
}

export interface Segment {
  from: number;
  to: number;
  cells: number;
  /** The width of the middle cell over that of the end cells. */
  stretch?: number;
  /** In place of `stretch`: the width of the last cell over that of the first. */
  grow?: number;
}

export type Axis = Segment | readonly Segment[] | { edges: readonly number[] };

/** A block of whole cells that holds no gas. */
export interface Solid {
  name?: string;
  x: readonly [number, number];
  /** Leave it out on a 1D mesh. */
  y?: readonly [number, number];
  boundary: Boundary;
}

/** Give `x` for a tensor mesh, `outline` for a shape, or `file` or `data` for a mesh from Gmsh. */
export interface MeshSettings {
  x?: Axis;
  /** Leave it out for a 1D case. */
  y?: Axis;
  degree?: PerAxis;
  solids?: readonly Solid[];
  outline?: Shape;
  /** They may cross the outline and each other. */
  holes?: readonly Shape[];
  /** Of the triangles. By default, from the shapes and the free path. */
  size?: Value;
  /** `[x, y, size]`: points at which the triangles are no larger than that. */
  spots?: readonly Spot[];
  /** Relative to the case file. Only the command reads files. */
  file?: string;
  /** The bytes or the text of a Gmsh file, or its bytes as a base64 data URL. */
  data?: Uint8Array | string;
  /** The length of one unit of the file. */
  scale?: number;
  /** How many times each cell of a shape or a file is cut in four. */
  split?: number;
  /** Makes x the axis of a body of revolution, and y its radius. */
  axisymmetric?: boolean;
}

/** Two of density, temperature and pressure. */
export interface State {
  density?: Value;
  temperature?: Value;
  pressure?: Value;
  velocity?: Vector;
}

export interface InitialState extends State {
  where?: Condition;
}

/** Give one of `temperature` and `heatFlux`. */
export interface WallSettings {
  type: 'wall';
  temperature?: Value;
  /** Out of the gas. 0 is adiabatic. */
  heatFlux?: Value;
  /** A part along the normal must depend on t. It is a vibration too small to move the mesh. */
  velocity?: Vector;
  accommodation?: Value;
}

export type BoundarySettings =
  | { type: 'periodic' }
  | { type: 'outflow' }
  | { type: 'symmetry' }
  | { type: 'vacuum' }
  | ({ type: 'inflow' } & State)
  | { type: 'pressure'; temperature: Value; pressure: Value }
  | WallSettings
  | { type: 'phase-change'; temperature: Value; pressure: Value };

export type Boundary = 'periodic' | 'outflow' | 'symmetry' | 'vacuum' | BoundarySettings;

export type SideName = 'left' | 'right' | 'bottom' | 'top';

export type Model = 'hybrid' | 'kinetic' | 'navier-stokes' | 'euler';

export interface HybridSettings {
  indicator?: 'relative' | 'local' | 'filbet-xiong' | 'realizability';
  /** The error that `relative` aims at, as a share of each field's departure from its mean. */
  tolerance?: number;
  /** The thresholds of the other indicators. */
  toKinetic?: number;
  toFluid?: number;
  kineticWhere?: Condition;
}

export interface TimeSettings {
  end?: number;
  /** The fastest molecule limits an explicit step, and only its error an implicit one. */
  method?: 'explicit' | 'implicit';
  /** A fixed step. Without it, an explicit step is `cfl` times the longest stable one. */
  step?: number;
  cfl?: number;
  /** The error that implicit steps aim at, as a share of each field's variation. */
  tolerance?: number;
  order?: number;
}

/** `shock` includes `positivity`. */
export type Limiter = 'none' | 'positivity' | 'shock';

export interface ProbeSettings {
  name: string;
  /** `[x, y]`, or `[x]` on a 1D mesh. */
  at: readonly number[];
}

/** A straight line. What crosses it from its left to its right counts as positive. */
export interface SectionSettings {
  name: string;
  from: readonly [number, number];
  to: readonly [number, number];
}

/** What to give beside the final state. */
export interface OutputSettings {
  /** From t = 0 on. */
  every?: number;
  times?: readonly number[];
  /** Points `[x, y]`, or `[x]` on a 1D mesh, at which to give the velocity distribution. */
  distributionAt?: readonly (readonly number[])[];
  probes?: readonly ProbeSettings[];
  sections?: readonly SectionSettings[];
}

export interface SteadySettings {
  /** Sweeps are the default for the kinetic and hybrid models. */
  method?: 'sweeps' | 'marching';
  /** Of the residual, relative to the local pressure, thermal speed and temperature. */
  tolerance?: number;
  /** Sweeps, or steps if the model marches. */
  maxIterations?: number;
}

export interface Case {
  name?: string;
  description?: string;
  gas: GasSettings;
  mesh: MeshSettings;
  velocity?: VelocitySettings;
  /** In a list, a later state holds where its `where` is true. */
  initial: InitialState | readonly InitialState[];
  /** By name. `x` sets left and right, `y` bottom and top, and on a shape or a file `default` all the rest. */
  boundaries: Partial<Record<SideName | 'x' | 'y', Boundary>> & Partial<Record<string, Boundary>>;
  /** An acceleration. */
  force?: Vector;
  model?: Model;
  hybrid?: HybridSettings;
  time?: TimeSettings;
  limiter?: Limiter;
  /** Solve for the state that the flow settles to. It overrides `time.end`. */
  steady?: boolean | SteadySettings;
  output?: OutputSettings;
  /** `estimate` measures the error. A share, such as 0.01, refines until each error is under it. */
  accuracy?: 'estimate' | 'none' | number;
}
