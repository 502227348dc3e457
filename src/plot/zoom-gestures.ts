// Wheel, drag, pinch, keys and buttons for maps. The report carries this function as text, so it must refer to nothing outside itself.
import type { Zoom } from './zoom-view.js';

/**
 * All the maps in `holder` zoom together. Each lies in an element of class `zoomable`, with its buttons.
 * Call `refresh` when they have been replaced.
 */
export function connectZoom(holder: HTMLElement, show: (map: SVGSVGElement, zoom: Zoom) => void) {
  const DRAG_PIXELS = 4;
  const SCROLL_MILLISECONDS = 300;
  const FACTORS: Partial<Record<string, number>> = { '+': 2, '=': 2, '-': 0.5, '0': 0 };
  const MOVES: Partial<Record<string, number[]>> = {
    ArrowLeft: [0.2, 0],
    ArrowRight: [-0.2, 0],
    ArrowUp: [0, 0.2],
    ArrowDown: [0, -0.2],
  };
  const pointers = new Map<number, number[]>();
  let zoom: Zoom = { left: 0, top: 0, factor: 1 };
  let [travel, lastScroll] = [0, -Infinity];

  function refresh(): void {
    holder.classList.toggle('zoomed', zoom.factor > 1);
    for (const map of holder.querySelectorAll<SVGSVGElement>('.window')) show(map, zoom);
  }

  /** Scales about a place in the box, and then moves. Both are in shares of the box. */
  function change(by: number, [across, down] = [0.5, 0.5], [right, lower] = [0, 0]): void {
    const depth = Number(holder.querySelector<SVGSVGElement>('.window')?.dataset.depth ?? 1);
    const factor = Math.max(1, Math.min(depth, zoom.factor * by));
    const edge = (old: number, place: number, move: number): number =>
      Math.max(0, Math.min(1 - 1 / factor, old + place / zoom.factor - (place + move) / factor));
    zoom = { left: edge(zoom.left, across, right), top: edge(zoom.top, down, lower), factor };
    refresh();
  }

  function figureOf({ target }: Event): Element | undefined {
    const figure = (target as Element).closest('.zoomable');
    return figure?.querySelector('.window') ? figure : undefined;
  }

  function placeOf(event: MouseEvent): [number, number] {
    const box = figureOf(event)?.querySelector('.plot-area')?.getBoundingClientRect();
    return box
      ? [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height]
      : [NaN, NaN];
  }

  const buttonOf = ({ target }: Event) => (target as Element).closest<HTMLElement>('[data-zoom]');
  const isOnMap = (event: MouseEvent): boolean =>
    !buttonOf(event) && placeOf(event).every((share) => share >= 0 && share <= 1);

  addEventListener('scroll', ({ timeStamp }) => (lastScroll = timeStamp));
  holder.addEventListener(
    'wheel',
    (event) => {
      // A page that is scrolling goes on, and so does one whose map can zoom out no further.
      const isScroll =
        event.timeStamp - lastScroll < SCROLL_MILLISECONDS ||
        (zoom.factor === 1 && event.deltaY >= 0);
      if (!isOnMap(event) || (isScroll && !event.ctrlKey)) return;
      event.preventDefault();
      // A pinch on a touchpad comes as small steps with Ctrl.
      const doublings =
        (-event.deltaY * (event.deltaMode > 0 ? 30 : 1)) / (event.ctrlKey ? 60 : 200);
      change(2 ** Math.max(-1, Math.min(1, doublings)), placeOf(event));
    },
    { passive: false },
  );
  holder.addEventListener('pointerdown', (event) => {
    if (event.isPrimary) pointers.clear();
    travel = 0;
    if (event.button !== 0 || !isOnMap(event)) return;
    pointers.set(event.pointerId, [event.clientX, event.clientY]);
    figureOf(event)?.setPointerCapture(event.pointerId);
  });
  holder.addEventListener('pointermove', (event) => {
    const before = pointers.get(event.pointerId);
    const box = before && figureOf(event)?.querySelector('.plot-area')?.getBoundingClientRect();
    if (!box) return;
    const now = [event.clientX, event.clientY];
    const other = [...pointers.values()].find((place) => place !== before);
    const distance = (from: number[], to: number[]): number =>
      Math.hypot(to[0] - from[0], to[1] - from[1]);
    pointers.set(event.pointerId, now);
    travel += distance(before, now);
    const middle = ([x, y]: number[]): [number, number] => [
      ((x + (other?.[0] ?? x)) / 2 - box.left) / box.width,
      ((y + (other?.[1] ?? y)) / 2 - box.top) / box.height,
    ];
    const [from, to] = [middle(before), middle(now)];
    const by = other ? (distance(other, now) || 1) / (distance(other, before) || 1) : 1;
    change(by, from, [to[0] - from[0], to[1] - from[1]]);
  });
  for (const type of ['pointerup', 'pointercancel'] as const)
    holder.addEventListener(type, ({ pointerId }) => pointers.delete(pointerId));
  // One finger scrolls the page, and two are the map's.
  holder.addEventListener(
    'touchmove',
    (event) => {
      if (pointers.size > 1 && event.cancelable) event.preventDefault();
    },
    { passive: false },
  );
  holder.addEventListener(
    'click',
    (event) => {
      const by = FACTORS[buttonOf(event)?.dataset.zoom ?? ''];
      if (by !== undefined) change(by);
      // The end of a drag is no click on the map.
      if (by !== undefined || travel > DRAG_PIXELS) event.stopImmediatePropagation();
    },
    { capture: true },
  );
  holder.addEventListener('dblclick', (event) => {
    if (isOnMap(event)) change(0);
  });
  holder.addEventListener('keydown', (event) => {
    if (event.defaultPrevented || event.altKey || !figureOf(event)) return;
    const by = event.ctrlKey || event.metaKey ? undefined : FACTORS[event.key];
    const move = zoom.factor > 1 ? MOVES[event.key] : undefined;
    if (by === undefined && !move) return;
    event.preventDefault();
    change(by ?? 1, undefined, move && [move[0], move[1]]);
  });
  refresh();
  return {
    refresh,
    reset: (): void => {
      change(0);
    },
  };
}
