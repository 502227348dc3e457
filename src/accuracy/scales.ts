// What each error is measured against. That is the quantity's own size, unless it is so small beside
// its like that nobody would ask for its digits, or is zero by symmetry or conservation.
import type { BoundarySettings } from '../case/types.js';
import { freePathOf } from '../gas/transport.js';
import { CONSERVED } from '../gas/variables.js';
import { AXIS_NAMES } from '../mesh/axes.js';
import { cross } from '../mesh/plane.js';
import { TensorMesh } from '../mesh/tensor-mesh.js';
import type { FaceLoads, SideLoads } from '../output/types.js';
import { areaOfSection } from '../problem/instruments.js';
import type { Problem } from '../problem/problem.js';
import { listLoads, type Answer, type Load, type Measured } from './answer.js';

export const FIELDS = ['density', 'velocity', 'temperature'] as const;

// Of the strongest field, as for the hybrid's tolerance, and of the strongest load of any kind.
const WEAKEST_SHARE = 1e-3;
// Of the largest load of the same name, or of what cancels over a solid.
const MINOR_SHARE = 1e-2;
const MAIN_SHARE = 0.1;
// In units of the pressure and the thermal speed.
const ROUNDING = 1e-12;

export interface Quantity extends Partial<Load> {
  /** As a message names it. */
  label: string;
  value: number;
  /** Infinity for a load that does not count, such as the shear on an opening. */
  scale: number;
  /** An error that is larger than both this and the scale leaves a main result unknown. */
  mainSize: number;
  isZero: boolean;
}

const LABELS: Record<string, string> = {
  massFlux: 'mass flux',
  heatFlux: 'heat flux',
  energyFlux: 'energy flux',
  massFlow: 'mass flow',
  energyFlow: 'energy flow',
};

const COUNTED: Partial<Record<BoundarySettings['type'], string[]>> = {
  wall: ['pressure', 'shear', 'heatFlux', 'energyFlux'],
  'phase-change': ['pressure', 'massFlux', 'heatFlux', 'energyFlux'],
  periodic: [],
  symmetry: [],
};
const COUNTED_AT_OPENINGS = ['massFlux'];
const TOTALS = ['force', 'heat', 'massFlow', 'torque'];

/** What one face adds to a total, without the mean pressure. */
function partOfTotal({ name, axis = 0 }: Load, face: FaceLoads, meanPressure: number): number {
  const push = {
    x: meanPressure * face.area * face.normalX,
    y: meanPressure * face.area * face.normalY,
  };
  if (name === 'force') return face.force[axis] - push[AXIS_NAMES[axis]];
  if (name === 'torque') return face.torque - cross(face, push);
  return face.area * (name === 'heat' ? face.heatFlux : face.massFlux);
}

export class Scales {
  /** The loads, and then the three fields. */
  readonly quantities: Quantity[];
  /** [density, ux, uy, RT]: what a change of each is measured against. */
  readonly amplitudes: number[];
  /** [cell]: its share of the gas. */
  private readonly weights: Float64Array;
  /** The mean density and RT, and between them the thermal speed twice. */
  private readonly units: number[];

  constructor(
    private readonly problem: Problem,
    { fields }: Answer,
    private readonly faces: readonly FaceLoads[],
    private readonly measured: Measured,
    residual: number,
  ) {
    const { mesh } = problem;
    const volume = mesh.gasCells.reduce((sum, cell) => sum + mesh.volume(cell), 0);
    this.weights = new Float64Array(mesh.cells);
    for (const cell of mesh.gasCells) this.weights[cell] = mesh.volume(cell) / volume;
    const means = [0, 1, 2, 3].map((part) =>
      this.weights.reduce((sum, weight, cell) => sum + weight * fields[cell * CONSERVED + part], 0),
    );
    this.units = [means[0], Math.sqrt(means[3]), Math.sqrt(means[3]), means[3]];
    const spreads = this.normsOf(
      fields.map((value, at) => value - means[at % CONSERVED]),
      this.units,
    );
    // The velocity grid disturbs even a uniform stream a little.
    const drift =
      (MINOR_SHARE * Math.sqrt(means[1] * means[1] + means[2] * means[2])) / this.units[1];
    const loadStrength = this.loadStrength(Math.max(...spreads, drift));
    const strongest = Math.max(...spreads, loadStrength, drift);
    const noise =
      ROUNDING +
      (strongest > 10 * residual ? Math.min(10 * residual, 1e-4 * loadStrength) : 10 * residual);
    // Nothing departs from the mean in a gas at rest, so there the mean itself is the measure.
    const floor = strongest > noise ? WEAKEST_SHARE * strongest : 1;
    this.amplitudes = [0, 1, 1, 2].map(
      (field, part) => this.units[part] * Math.max(floor, spreads[field]),
    );
    this.quantities = [
      ...this.scaleLoads(loadStrength, spreads[1], noise),
      ...this.scaleSections(Math.max(loadStrength, spreads[1]), noise),
      ...FIELDS.map((name) => ({
        label: `the ${name}`,
        value: 1,
        scale: 1,
        mainSize: Infinity,
        isZero: false,
      })),
    ];
  }

  /** The size of each quantity's part in a difference of two answers. */
  sizesOf({ loads, fields }: Answer): Float64Array {
    return Float64Array.of(...loads.map(Math.abs), ...this.normsOf(fields, this.amplitudes));
  }

  private normsOf(fields: Float64Array, units: readonly number[]): number[] {
    const squares = [0, 0, 0, 0];
    for (let at = 0; at < fields.length; at++)
      squares[at & 3] += this.weights[at >> 2] * fields[at] * fields[at];
    return [squares[0], squares[1] + squares[2], squares[3]].map(
      (sum, field) => Math.sqrt(sum) / units[field === 2 ? 3 : field],
    );
  }

  /** Per unit area. */
  private unitOf(name: string): number {
    const [density, thermal, , temperature] = this.units;
    if (name === 'temperature') return temperature / this.problem.gas.constant;
    if (name.startsWith('mass')) return density * thermal;
    return density * temperature * (/^(heat|energy)/.test(name) ? thermal : 1);
  }

  /** The strongest shear or flux of heat on any face, or what gradients of the fields would give. */
  private loadStrength(spread: number): number {
    const { gas, mesh, math } = this.problem;
    const path = freePathOf(gas, { density: this.units[0], temperature: this.units[3] }, math);
    return this.faces.reduce(
      (most, { shear, heatFlux }) =>
        Math.max(
          most,
          Math.abs(shear) / this.unitOf('shear'),
          Math.abs(heatFlux) / this.unitOf('heat'),
        ),
      spread * Math.min(1, path / mesh.longestSide),
    );
  }

  /** `strength` is that of the flow, over the thermal speed. */
  private scaleSections(strength: number, noise: number): Quantity[] {
    const { mesh, sections, settings } = this.problem;
    return listLoads(this.measured.sections).map((load) => {
      const section = sections.find(({ name }) => name === load.boundary);
      const area = section ? areaOfSection(mesh, section) : 0;
      const [size, unit] = [Math.abs(load.value), area * this.unitOf(load.name)];
      const isZero = size <= noise * unit;
      const floor = (settings.steady ? WEAKEST_SHARE : MAIN_SHARE) * strength * unit;
      return {
        ...load,
        label: `the ${LABELS[load.name]} across "${load.boundary}"`,
        scale: isZero ? Infinity : Math.max(size, floor),
        mainSize: MINOR_SHARE * strength * unit,
        isZero,
      };
    });
  }

  private scaleLoads(loadStrength: number, flowStrength: number, noise: number): Quantity[] {
    const { boundaries, mesh } = this.problem;
    const loads = listLoads(this.measured.boundaries);
    const isTotal = ({ name }: Load): boolean => TOTALS.includes(name);
    const counts = (load: Load): boolean => {
      const part = boundaries.parts.find((each) => each?.name === load.boundary);
      return part?.isBody
        ? isTotal(load)
        : (COUNTED[part?.settings.type ?? 'periodic'] ?? COUNTED_AT_OPENINGS).includes(load.name);
    };
    // On an unstructured mesh, what cancels by symmetry does so only roughly.
    const ofCurve = ({ name }: Load, faces: readonly FaceLoads[]): number =>
      faces.reduce(
        (most, face) =>
          Math.max(
            most,
            mesh instanceof TensorMesh ? 0 : Math.abs(face[name as keyof SideLoads] ?? 0),
          ),
        0,
      );
    const counted = loads.filter(counts);
    return loads.map((load) => {
      const faces = this.faces.filter(({ boundary }) => boundary === load.boundary);
      const total = (of: (face: FaceLoads) => number): number =>
        faces.reduce((sum, face) => sum + face.area * of(face), 0);
      const area = total(() => 1);
      const pressure = total((face) => face.pressure) / area;
      const unit =
        this.unitOf(load.name) *
        (isTotal(load) ? area : 1) *
        (load.name === 'torque' ? mesh.longestSide : 1);
      const alike = isTotal(load)
        ? total((face) => Math.abs(partOfTotal(load, face, pressure)) / face.area)
        : Math.max(
            ...counted.map(({ name, value }) => (name === load.name ? Math.abs(value) : 0)),
            ofCurve(load, faces),
          );
      // A force of the second order, as on a heated body, is often the very thing that is wanted.
      const strongest =
        load.name === 'force'
          ? 0
          : unit * Math.max(loadStrength, load.name.startsWith('mass') ? flowStrength : 0);
      // Until a wave reaches an opening, only its fastest molecules do, and nobody asks for their digits.
      const isEarly = !this.problem.settings.steady && load.name.startsWith('mass');
      const size = Math.abs(load.value);
      const isZero = size <= noise * unit;
      const along = load.axis === undefined ? '' : ` along ${AXIS_NAMES[load.axis]}`;
      return {
        ...load,
        label: `the ${LABELS[load.name] ?? load.name}${along} on "${load.boundary}"`,
        scale:
          isZero || !counts(load)
            ? Infinity
            : Math.max(
                size,
                MINOR_SHARE * alike,
                (isEarly ? MAIN_SHARE : WEAKEST_SHARE) * strongest,
              ),
        mainSize: ['energyFlux', 'torque'].includes(load.name)
          ? Infinity
          : Math.max(MINOR_SHARE * strongest, isTotal(load) ? 0 : MAIN_SHARE * alike),
        isZero,
      };
    });
  }
}
