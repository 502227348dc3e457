// Each type of boundary, as the state whose Maxwellian it sends in.
import type { Keyed } from '../case/long-forms.js';
import type { BoundarySettings } from '../case/types.js';
import type { Primitive } from '../gas/variables.js';
import { BoundaryKind } from '../generated/layouts.js';
import { goldenShare } from '../math/golden.js';
import { AXIS_NAMES } from '../mesh/axes.js';
import type { Mesh } from '../mesh/mesh.js';
import { cross, dot, lengthOf } from '../mesh/plane.js';
import { refuse } from '../messages/errors.js';
import { brief, describePlace } from '../messages/phrases.js';
import { type Field, type FieldCompiler, TimeAwarePoint, componentsOf } from './fields.js';

/** A side, a solid, or a named curve. */
export interface BoundaryPart extends Keyed<BoundarySettings> {
  name: string;
  /** Whether it stands in the gas, so that its totals matter more than its means. */
  isBody: boolean;
}

export interface BoundaryRule {
  kind: BoundaryKind;
  state?: Field<Primitive>;
  accommodation?: Field;
  hasChangingAccommodation?: boolean;
  /** Of a wall. Its state then has the gas's usual temperature, as a first guess. */
  heatFlux?: Field;
  /** Of a wall: the components of its velocity. */
  velocity?: readonly Field[];
  /** Whether a Knudsen layer forms there. */
  hasLayer: boolean;
  /** Whether its values may vary along it. */
  hasFormulas?: boolean;
}

/** `temperature` is the gas's usual one, in the case's units. */
export function createBoundaryRule(
  boundary: Keyed<BoundarySettings>,
  fields: FieldCompiler,
  temperature: number,
): BoundaryRule | undefined {
  const rule = ruleOfType(boundary, fields, temperature);
  const values = Object.values({ ...boundary.settings, type: 0 }).flat();
  return (
    rule && {
      ...rule,
      hasFormulas: values.some((value) => ['string', 'function'].includes(typeof value)),
    }
  );
}

function ruleOfType(
  { key, settings }: Keyed<BoundarySettings>,
  fields: FieldCompiler,
  usualTemperature: number,
): BoundaryRule | undefined {
  switch (settings.type) {
    case 'periodic':
      return undefined;
    case 'outflow':
      return { kind: BoundaryKind.Outflow, hasLayer: false };
    case 'symmetry':
      return { kind: BoundaryKind.Symmetry, hasLayer: false };
    case 'vacuum':
      return { kind: BoundaryKind.Vacuum, hasLayer: false };
    case 'inflow':
      return { kind: BoundaryKind.Reservoir, state: fields.state(key, settings), hasLayer: false };
    case 'pressure':
      return { kind: BoundaryKind.Pressure, state: fields.state(key, settings), hasLayer: false };
    case 'phase-change':
      return { kind: BoundaryKind.Reservoir, state: fields.state(key, settings), hasLayer: true };
    case 'wall': {
      const { temperature = usualTemperature, heatFlux, velocity } = settings;
      return {
        kind: BoundaryKind.Wall,
        state: fields.state(key, { density: 1, temperature, velocity }),
        velocity: componentsOf(velocity).map((value) => fields.finite(`${key}.velocity`, value)),
        heatFlux: heatFlux === undefined ? undefined : fields.finite(`${key}.heatFlux`, heatFlux),
        hasChangingAccommodation: typeof (settings.accommodation ?? 1) !== 'number',
        accommodation: fields.checked(
          `${key}.accommodation`,
          settings.accommodation ?? 1,
          'a number from 0 to 1',
          (share) => share >= 0 && share <= 1,
        ),
        hasLayer: true,
      };
    }
  }
}

/** Whether what comes in is set apart from what leaves, so that the distribution jumps at zero normal velocity. */
export function isDiscontinuous({ kind }: BoundaryRule): boolean {
  return kind !== BoundaryKind.Outflow && kind !== BoundaryKind.Symmetry;
}

// Of a wall's speed. A polygon of sixteen sides that turns like a circle stays under it.
const MOST_CROSSING = 0.18;

/** What a wall does at a point, beside its Maxwellian. Other boundaries have these defaults. */
export interface Surface {
  accommodation: number;
  /** Its speed away from the gas. */
  receding: number;
  /** NaN if its temperature is given. */
  heatFlux: number;
}

const OPENING: Surface = { accommodation: 1, receding: 0, heatFlux: NaN };

/** The rule on each face of the boundary. */
export class BoundaryConditions {
  /** The faces of the walls that are given a heat flux. */
  readonly facesGivenHeat: number[];
  /** Those that may vibrate, since their speed along the normal depends on time, once the states have been visited. */
  readonly vibratingFaces = new Set<number>();
  private readonly point = new TimeAwarePoint();
  /** [owner of a face]: whether it only slides, at the time that is being visited. */
  private sliding: (boolean | undefined)[] = [];

  constructor(
    private readonly mesh: Mesh,
    /** [face] */
    readonly rules: readonly BoundaryRule[],
    /** [owner of a face] */
    readonly parts: readonly (BoundaryPart | undefined)[],
  ) {
    this.facesGivenHeat = [...rules.keys()].filter((face) => rules[face].heatFlux);
  }

  private refuseAt(face: number, name: string, message: string): never {
    const key = this.parts[this.mesh.boundaryFaces[face].owner]?.key ?? 'boundaries';
    const { x, y } = this.point;
    refuse(
      `${key}.${name}`,
      `${message} at ${describePlace(this.mesh.dimensions === 2 ? { x, y } : { x })}`,
    );
  }

  private dependsOnTime(field: Field): boolean {
    const { point } = this;
    const wasAsked = point.wasAskedTime;
    point.wasAskedTime = false;
    field(point);
    const isAsked = point.wasAskedTime as boolean;
    point.wasAskedTime = wasAsked || isAsked;
    return isAsked;
  }

  /**
   * Faces only approximate a wall, so even one that slides crosses them a little. It does so in one direction
   * at each point, whereas a vibration on top of the sliding would turn the velocity as time goes on.
   */
  private slides(owner: number): boolean {
    const { mesh, rules } = this;
    return (this.sliding[owner] ??= mesh.boundaryFaces.every(
      (place, face) =>
        place.owner !== owner ||
        mesh.faceBasis(place.side).nodes.every((_, point) => {
          const velocities = [1, goldenShare(1), 0].map((share) => {
            const at = { ...mesh.facePosition(place, point), t: share * this.point.time };
            const [x, y] = rules[face].velocity?.map((field) => field(at)) ?? [];
            return { x, y };
          });
          const [now] = velocities;
          return (
            Math.abs(dot(now, mesh.unitNormal(place, point))) <= MOST_CROSSING * lengthOf(now) &&
            velocities.every(
              (each) => Math.abs(cross(each, now)) <= 1e-6 * Math.abs(dot(each, now)),
            )
          );
        }),
    ));
  }

  /**
   * Gives the speed at which a wall vibrates. If it only slides, this takes away the little of its velocity
   * that crosses a face which only approximates the wall.
   */
  private partVelocity(state: Primitive, face: number, point: number): number {
    const { mesh, rules, vibratingFaces } = this;
    if (state.ux === 0 && state.uy === 0 && !(this.dependOnTime && rules[face].hasFormulas))
      return 0;
    const velocity = { x: state.ux, y: state.uy };
    const normal = mesh.unitNormal(mesh.boundaryFaces[face], point);
    const crossing = dot(velocity, normal);
    const isAcross = (axis: number): boolean => Math.abs(normal[AXIS_NAMES[axis]]) > 1e-9;
    const slack = mesh.geometry.tessellation ? MOST_CROSSING : 0;
    if (rules[face].velocity?.some((field, axis) => isAcross(axis) && this.dependsOnTime(field))) {
      vibratingFaces.add(face);
      if (!slack || !this.slides(mesh.boundaryFaces[face].owner)) return crossing;
    }
    if (
      Math.abs(crossing) >
      slack * Math.max(lengthOf(velocity), 1e-9 * Math.sqrt(state.temperature))
    )
      this.refuseAt(
        face,
        'velocity',
        `expected one along the wall, because a wall only slides along itself or vibrates as a formula in t, got (${brief(state.ux)}, ${brief(state.uy)})`,
      );
    state.ux -= crossing * normal.x;
    state.uy -= crossing * normal.y;
    return 0;
  }

  private surfaceAt(state: Primitive, face: number, point: number): Surface {
    const rule = this.rules[face];
    if (!rule.accommodation) return OPENING;
    const accommodation = rule.accommodation(this.point);
    const heatFlux = rule.heatFlux?.(this.point) ?? NaN;
    if (accommodation === 0 && heatFlux)
      this.refuseAt(
        face,
        'heatFlux',
        `expected 0, because a wall with no accommodation takes no heat, got ${brief(heatFlux)}`,
      );
    return { accommodation, heatFlux, receding: this.partVelocity(state, face, point) };
  }

  /** Known once the states have been visited. */
  get dependOnTime(): boolean {
    return this.point.wasAskedTime;
  }

  forEachState(
    time: number,
    visit: (state: Primitive, face: number, point: number, surface: Surface) => void,
  ): void {
    this.point.time = time;
    this.sliding = [];
    for (const [face, { state: stateAt }] of this.rules.entries()) {
      if (!stateAt) continue;
      const place = this.mesh.boundaryFaces[face];
      for (const point of this.mesh.faceBasis(place.side).nodes.keys()) {
        Object.assign(this.point, this.mesh.facePosition(place, point));
        const state = stateAt(this.point);
        visit(state, face, point, this.surfaceAt(state, face, point));
      }
    }
  }
}
