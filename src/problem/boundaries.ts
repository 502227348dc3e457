// Each type of boundary, as the state whose Maxwellian it sends in.
import type { Keyed } from '../case/long-forms.js';
import type { BoundarySettings } from '../case/types.js';
import type { Primitive } from '../gas/variables.js';
import { BoundaryKind } from '../generated/layouts.js';
import type { Mesh } from '../mesh/mesh.js';
import { TimeAwarePoint, componentsOf, type Field, type FieldCompiler } from './fields.js';

export interface BoundaryRule {
  kind: BoundaryKind;
  state?: Field<Primitive>;
  accommodation?: Field;
  /** Whether a Knudsen layer forms there. */
  hasLayer: boolean;
  /** Whether its values may vary along it. */
  hasFormulas?: boolean;
}

export function createBoundaryRule(
  boundary: Keyed<BoundarySettings>,
  axis: number,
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
  axis: number,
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
      const normal = fields.checked(
        `${key}.velocity`,
        componentsOf(settings.velocity)[axis],
        expected,
        (speed) => speed === 0,
      );
      return {
        kind: BoundaryKind.Wall,
        state: (point) => (normal(point), state(point)),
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

/** The rule on each face of the boundary. */
export class BoundaryConditions {
  private readonly point = new TimeAwarePoint();

  constructor(
    private readonly mesh: Mesh,
    /** [face] */
    readonly rules: readonly BoundaryRule[],
  ) {}

  /** Known once the states have been visited. */
  get dependOnTime(): boolean {
    return this.point.wasAskedTime;
  }

  forEachState(
    time: number,
    visit: (state: Primitive, face: number, point: number, accommodation: number) => void,
  ): void {
    this.point.time = time;
    for (const [face, { state, accommodation }] of this.rules.entries()) {
      if (!state) continue;
      const place = this.mesh.boundaryFaces[face];
      for (const point of this.mesh.faceBasis(place.side).nodes.keys()) {
        Object.assign(this.point, this.mesh.facePosition(place, point));
        visit(state(this.point), face, point, accommodation?.(this.point) ?? 1);
      }
    }
  }
}
