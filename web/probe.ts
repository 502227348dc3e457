// The point whose distribution is shown: picked by pointer or arrow keys, and marked on the field.
import type { Result } from '../src/index.js';
import { part } from './page.js';
import type { Point } from './run.js';

const MOVES: Partial<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
  Enter: [0, 0],
  ' ': [0, 0],
};
const CELLS_PER_LONG_MOVE = 10;
const STEPS_ACROSS = 50;

function plotArea() {
  const area = part('field-plot').querySelector<SVGRectElement>('.plot-area');
  if (!area) return undefined;
  const [x0, x1, y0, y1] = ['x0', 'x1', 'y0', 'y1'].map((key) => Number(area.dataset[key]));
  return { box: area.getBoundingClientRect(), x0, x1, y0, y1 };
}

/** The centre of the cell that many on from the one at `from`, or from the middle one. */
function moved(
  centres: Float64Array,
  edges: Float64Array,
  from: number | undefined,
  by: number,
): number {
  const cell =
    from === undefined
      ? centres.length >> 1
      : edges.findIndex((edge, index) => index > 0 && edge >= from) - 1 + by;
  return centres[Math.max(0, Math.min(centres.length - 1, cell))];
}

/** An unstructured mesh has no columns and rows to step through. */
function latticeOver({ edges }: Result): Pick<Result, 'x' | 'y' | 'edges'> {
  const spread = ([low, high]: Float64Array, offset: number): Float64Array =>
    Float64Array.from(
      { length: STEPS_ACROSS + 1 - 2 * offset },
      (_, index) => low + ((index + offset) * (high - low)) / STEPS_ACROSS,
    );
  return {
    x: spread(edges.x, 0.5),
    y: spread(edges.y, 0.5),
    edges: { x: spread(edges.x, 0), y: spread(edges.y, 0) },
  };
}

export class Probe {
  point: Point | undefined;
  private result: Result | undefined;

  constructor(onMove: () => void) {
    const moveTo = (x: number, y: number): void => {
      if (!this.result) return;
      const radius = this.result.summary.case.mesh.axisymmetric ? Math.abs(y) : y;
      this.point = this.result.y.length > 0 ? [x, radius] : [x];
      this.mark(this.result);
      onMove();
    };
    // A drag captures the pointer on the card, which then gets the click.
    part('field-card').onclick = ({ clientX, clientY }) => {
      const area = plotArea();
      if (!area) return;
      const { box, x0, x1, y0, y1 } = area;
      const across = (clientX - box.left) / box.width;
      const up = (box.bottom - clientY) / box.height;
      if (Math.min(across, up) >= 0 && Math.max(across, up) <= 1)
        moveTo(x0 + across * (x1 - x0), y0 + up * (y1 - y0));
    };
    part('map').onkeydown = (event) => {
      const move = MOVES[event.key];
      if (!move || !this.result || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      const { x, y, edges } = this.result.mesh ? latticeOver(this.result) : this.result;
      const reach = event.shiftKey ? CELLS_PER_LONG_MOVE : 1;
      moveTo(
        moved(x, edges.x, this.point?.[0], reach * move[0]),
        moved(y, edges.y, this.point?.[1], reach * move[1]),
      );
    };
  }

  /** Call it whenever the field has been drawn. */
  mark(result: Result): void {
    this.result = result;
    const marker = part('marker');
    const area = this.point && plotArea();
    marker.hidden = !area;
    if (!area || !this.point) return;
    const { box, x0, x1, y0, y1 } = area;
    const [x, y] = this.point;
    const map = part('map').getBoundingClientRect();
    const down = y === undefined ? 0 : (y1 - y) / (y1 - y0);
    const across = (x - x0) / (x1 - x0);
    // A zoomed map may not show the point.
    marker.hidden = Math.min(across, down) < 0 || Math.max(across, down) > 1;
    marker.style.left = `${box.left - map.left + box.width * across}px`;
    marker.style.top = `${box.top - map.top + box.height * down}px`;
    marker.style.height = y === undefined ? `${box.height}px` : '';
  }
}
