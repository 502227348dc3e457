// The body force, as an acceleration at each node.
import type { Vector } from '../case/types.js';
import { goldenShare } from '../math/golden.js';
import type { Mesh } from '../mesh/mesh.js';
import { TimeAwarePoint, componentsOf, type Field, type FieldCompiler } from './fields.js';

const SAMPLED_SHARES = Array.from({ length: 21 }, (_, index) => goldenShare(index));

export class Force {
  /** [cell][node][axis] */
  readonly values: Float64Array;
  /** Along each axis. */
  readonly largest = [0, 0];
  private readonly components: Field[];
  private readonly point = new TimeAwarePoint();

  constructor(
    settings: Vector,
    private readonly mesh: Mesh,
    fields: FieldCompiler,
  ) {
    this.components = componentsOf(settings).map((value) => fields.finite('force', value));
    this.values = new Float64Array(2 * mesh.cells * mesh.nodes);
    this.moveTo(0);
  }

  get dependsOnTime(): boolean {
    return this.point.wasAskedTime;
  }

  /** At a few cells across the mesh. It changes no value. */
  sampleAt(t: number): number[] {
    const { gasCells } = this.mesh;
    return SAMPLED_SHARES.flatMap((share) => {
      const { x, y } = this.mesh.centre(gasCells[Math.floor(share * gasCells.length)]);
      return this.components.map((component) => component({ x, y, t }));
    });
  }

  moveTo(time: number): void {
    const { mesh } = this;
    this.point.time = time;
    this.largest.fill(0);
    for (const cell of mesh.gasCells) {
      for (let node = 0; node < mesh.nodes; node++) {
        Object.assign(this.point, mesh.nodePosition(cell, node));
        for (const [axis, component] of this.components.entries()) {
          const value = (this.values[2 * (cell * mesh.nodes + node) + axis] = component(
            this.point,
          ));
          this.largest[axis] = Math.max(this.largest[axis], Math.abs(value));
        }
      }
    }
  }
}
