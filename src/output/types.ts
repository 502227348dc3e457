// What a run gives back. docs/results.md describes every field.
import type { Case, SideName } from '../case/types.js';
import type { Residual } from '../engine/convergence.js';
import type { Totals } from '../engine/totals.js';
import type { Tessellation } from '../mesh/tessellation.js';
import type { Regime } from '../problem/gas.js';
import type { WholeVelocitySettings } from '../velocity/grid.js';
import type { Provenance } from '../problem/start.js';

export const FIELD_NAMES = [
  'density',
  'ux',
  'uy',
  'temperature',
  'pressure',
  'qx',
  'qy',
  'pxx',
  'pxy',
  'pyy',
  'kinetic',
] as const;

export type FieldName = (typeof FIELD_NAMES)[number];

/** Only a gas with internal degrees of freedom has these. */
export const MOLECULAR_FIELD_NAMES = ['translationalTemperature', 'internalTemperature'] as const;

export type AnyFieldName = FieldName | (typeof MOLECULAR_FIELD_NAMES)[number];

export type ByField<Value> = Record<FieldName, Value> & Partial<Record<AnyFieldName, Value>>;

/** Every field at one point. */
export type Sample = ByField<number>;

export type { Totals };

export const LOAD_NAMES = ['massFlux', 'heatFlux', 'energyFlux', 'pressure', 'shear'] as const;

/** Means per unit area, from the scheme's own flux. */
export interface SideLoads {
  /** Out of the gas. */
  massFlux: number;
  /** Out of the gas: the energy flux, less what the flow carries and the work of the stresses. */
  heatFlux: number;
  /** Out of the gas, in all. */
  energyFlux: number;
  pressure: number;
  /** The force on the boundary: along +x or +y on a tensor mesh, and on a curve the way that keeps the gas on the left. */
  shear: number;
  /** Of a wall that is given a heat flux: the temperature that it takes. */
  temperature?: number;
}

/** The means over one face of a cell. */
export interface FaceLoads extends SideLoads {
  /** The name of the side or solid. */
  boundary: string;
  /** The middle of the face. */
  x: number;
  y: number;
  /** Out of the gas. */
  normalX: number;
  normalY: number;
  /** Per unit depth; 1 on a 1D mesh. */
  area: number;
  force: [number, number];
  torque: number;
}

/** What a boundary gets from the gas: per unit depth, or over the whole revolution. */
export interface SolidLoads {
  force: [number, number];
  heat: number;
  massFlow: number;
  /** In Pa m³/s, of an opening in a round flow with a species. */
  throughput?: number;
  /** About the origin, anticlockwise. */
  torque: number;
  area: number;
}

/** Across a section, from its left to its right: per unit depth, or over the whole revolution. */
export interface SectionFlows {
  massFlow: number;
  energyFlow: number;
}

/** The fields along a section, from its start to its end. They are NaN where it runs outside the gas. */
export interface Profile {
  distance: Float64Array;
  x: Float64Array;
  y: Float64Array;
  fields: ByField<Float64Array>;
}

export const TOTAL_NAMES = ['forceX', 'forceY', 'heat', 'massFlow', 'torque'] as const;

/** A transient from its start to this state. A steady run has only that state. */
export interface Series {
  time: Float64Array;
  /** By name, here and below. Each array has a value for each time. */
  boundaries: Record<string, Record<(typeof TOTAL_NAMES)[number], Float64Array>>;
  sections: Record<string, Record<keyof SectionFlows, Float64Array>>;
  probes: Record<string, ByField<Float64Array>>;
}

export interface Summary {
  /** With every default filled in. It runs again as it is. */
  case: Case;
  /** If the run started from a result, which `case` does not hold. */
  from?: Provenance;
  regime: Regime;
  time: number;
  steps: number;
  /** In all the stages of implicit steps. */
  sweeps?: number;
  /** These three for a steady case. The residual is what is left of the iteration, not the error. */
  iterations?: number;
  /** Of the Boltzmann operator at each node, in sweeps. */
  collisionEvaluations?: number;
  residual?: number;
  converged?: boolean;
  /** Wall time of solving, without set-up and output. */
  seconds: number;
  /** The mean over the steps of the share of kinetic cells. */
  kineticShare: number;
  /** The grid at that time. A fluid model has none. */
  velocityGrid?: WholeVelocitySettings;
  totals: { initial: Totals; final: Totals };
  /** Each side that is not periodic, each solid and each named curve. */
  boundaries: Partial<Record<SideName, SideLoads & SolidLoads>> &
    Record<string, Partial<SideLoads & SolidLoads>>;
  /** Those of the case's `output`, by name. */
  sections: Record<string, SectionFlows>;
  probes: Record<string, Sample>;
  /** Of a finished run whose `accuracy` asks for them. */
  errors?: Errors;
  warnings: string[];
}

/** How far the result is from the exact solution of its equations. */
export interface Errors {
  /** An absolute error for each number of `boundaries`, and of `sections`. */
  boundaries: Summary['boundaries'];
  sections: Summary['sections'];
  /** The L² error of the cell means, over the L² size of the field's departure from its mean. */
  fields: Record<'density' | 'velocity' | 'temperature', number>;
  /** Shares, which sum to 1 unless there is no error at all. */
  sources: Record<'mesh' | 'velocity' | 'step' | 'model', number>;
  /** Which source dominates, and which key to change. */
  advice: string;
}

/** The totals at one step. */
export interface Moment extends Totals {
  step: number;
  time: number;
  kineticShare: number;
}

/** The distribution at a point, integrated over the directions that the velocity grid lacks. */
export interface Distribution {
  x: number;
  y: number;
  /** The nodes of the velocity grid. `vy` is empty if it has one axis. */
  vx: Float64Array;
  vy: Float64Array;
  /** Mass per volume and per velocity, vx fastest. */
  values: Float64Array;
  /** The same for the Maxwellian with the density, velocity and temperature there. */
  maxwellian: Float64Array;
}

export interface Result {
  /** Cell centres along each axis. `y` is empty on a 1D mesh. On a shape or a file they are those of `cells`. */
  x: Float64Array;
  y: Float64Array;
  /** Cell edges along each axis. A shape or a file has only the two ends. */
  edges: { x: Float64Array; y: Float64Array };
  /** The centre and the size of each cell, in the order of the fields. */
  cells: { x: Float64Array; y: Float64Array; volume: Float64Array };
  /** Of a shape or a file. */
  mesh?: Pick<Tessellation, 'points' | 'corners' | 'bulges'> & {
    /** [cell][edge]: the index in `loads` of a face on the boundary, or −1. */
    faces: Int32Array;
  };
  /** The names of the boundaries that stand in the gas: solids, and walls that bulge into it. */
  bodies: string[];
  /** One value for each cell, x fastest; 0 in a solid. */
  fields: ByField<Float64Array>;
  /** 1 for each cell in a solid. */
  solid: Uint8Array;
  /** Along the boundaries. */
  loads: FaceLoads[];
  /** How a steady run has converged. */
  residuals: Residual[];
  /** From the start to this state, at up to about a hundred steps. */
  history: Moment[];
  series: Series;
  /** Along the case's `output.sections`, by name. */
  sections: Record<string, Profile>;
  /** At the case's `output.distributionAt`. */
  distributions: Distribution[];
  summary: Summary;
  /** The DG polynomial at a point. */
  sample: (x: number, y?: number) => Sample;
}

export interface FinalResult extends Result {
  /** The states at the case's `output` times, unless `onOutput` took them. */
  outputs: Result[];
}
