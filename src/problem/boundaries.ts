// Each type of boundary, as the state whose Maxwellian it sends in.
import type { Keyed } from '../case/long-forms.js';
import type { BoundarySettings } from '../case/types.js';
import type { Primitive } from '../gas/variables.js';
import { BoundaryKind } from '../generated/layouts.js';
import type { BoundaryFace, Mesh } from '../mesh/mesh.js';
import { dot, lengthOf } from '../mesh/plane.js';
import { refuse } from '../messages/errors.js';
import { brief, describePlace } from '../messages/phrases.js';
import { TimeAwarePoint, componentsOf, type Field, type FieldCompiler } from './fields.js';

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
  /** Whether a Knudsen layer forms there. */
  hasLayer: boolean;
  /** Whether its values may vary along it. */
  hasFormulas?: boolean;
}

/** `axis` is the one that a tensor mesh's face lies across. */
export function createBoundaryRule(
  boundary: Keyed<BoundarySettings>,
  axis: number | undefined,
  fields: FieldCompiler,
): BoundaryRule | undefined {
  const rule = ruleOfType(boundary, axis, fields);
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
  axis: number | undefined,
  fields: FieldCompiler,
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
      const state = fields.state(key, { ...settings, density: 1 });
      const expected = `${axis === 0 ? 'ux' : 'uy'} = 0, because a wall only slides along itself`;
      const normal =
        axis === undefined
          ? undefined
          : fields.checked(
              `${key}.velocity`,
              componentsOf(settings.velocity)[axis],
              expected,
              (speed) => speed === 0,
            );
      return {
        kind: BoundaryKind.Wall,
        state: (point) => (normal?.(point), state(point)),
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

/** The rule on each face of the boundary. */
export class BoundaryConditions {
  private readonly point = new TimeAwarePoint();

  constructor(
    private readonly mesh: Mesh,
    /** [face] */
    readonly rules: readonly BoundaryRule[],
    /** [owner of a face] */
    readonly parts: readonly (BoundaryPart | undefined)[],
  ) {}

  /** Takes away the little of a wall's velocity that crosses a face which only approximates the wall. */
  private sliding(state: Primitive, face: BoundaryFace, point: number): Primitive {
    if (state.ux === 0 && state.uy === 0) return state;
    const [velocity, normal] = [{ x: state.ux, y: state.uy }, this.mesh.unitNormal(face, point)];
    const crossing = dot(velocity, normal);
    if (
      Math.abs(crossing) >
      MOST_CROSSING * Math.max(lengthOf(velocity), 1e-9 * Math.sqrt(state.temperature))
    )
      refuse(
        `${this.parts[face.owner]?.key ?? 'boundaries'}.velocity`,
        `expected one along the wall, which only slides along itself, got (${brief(state.ux)}, ${brief(state.uy)}) at ${describePlace(this.point)}`,
      );
    return { ...state, ux: state.ux - crossing * normal.x, uy: state.uy - crossing * normal.y };
  }

  /** Known once the states have been visited. */
  get dependOnTime(): boolean {
    return this.point.wasAskedTime;
  }

  forEachState(
    time: number,
    visit: (state: Primitive, face: number, point: number, accommodation: number) => void,
  ): void {
    this.point.time = time;
    for (const [face, { kind, state, accommodation }] of this.rules.entries()) {
      if (!state) continue;
      const place = this.mesh.boundaryFaces[face];
      for (const point of this.mesh.faceBasis(place.side).nodes.keys()) {
        Object.assign(this.point, this.mesh.facePosition(place, point));
        visit(
          kind === BoundaryKind.Wall
            ? this.sliding(state(this.point), place, point)
            : state(this.point),
          face,
          point,
          accommodation?.(this.point) ?? 1,
        );
      }
    }
  }
}
