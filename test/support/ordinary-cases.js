// Seeded cases such as users write, with every numerical setting at its default.
import { unit } from './cases.js';

/** Gives the next of a seeded series of choices. */
export function chooser(seed) {
  const next = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  for (let turn = 0; turn < 5; turn++) next();
  return {
    between: (least, most) => Number((least + (most - least) * next()).toPrecision(3)),
    scale: (least, most) => Number((least * (most / least) ** next()).toPrecision(3)),
    oneOf: (...options) => options[Math.floor(options.length * next())],
  };
}

const SOUND = Math.sqrt(5 / 3);

/** One in five is 2D, and those are milder, since their velocity grids cost the square. */
export function ordinaryTransient(seed) {
  const { between, scale, oneOf } = chooser(7919 * seed + 1);
  const isPlane = seed % 5 === 4;
  const mach = oneOf(0, 0, between(0, 1), between(0, isPlane ? 6 : 12));
  const stream = { pressure: 1, temperature: 1, velocity: Number((SOUND * mach).toPrecision(3)) };
  const end = Number((between(0.2, 0.8) / (1 + mach / 2)).toPrecision(2));
  const later = (before, after) => oneOf(after, `if(t > ${end / 4}, ${after}, ${before})`);
  const other = () => ({ pressure: scale(isPlane ? 1e-3 : 1e-5, 1), temperature: scale(0.5, 2) });
  const wall = (axis) => {
    const slide = oneOf(0, 0, later(0, between(-2, 2)));
    return {
      type: 'wall',
      temperature: later(1, scale(0.4, isPlane ? 3 : 10)),
      velocity: axis === 0 ? [0, slide] : [slide, 0],
      accommodation: oneOf(1, 1, between(0, 1)),
    };
  };
  const side = (axis) =>
    oneOf(
      () => wall(axis),
      () => wall(axis),
      () => 'outflow',
      () => 'symmetry',
      () => 'vacuum',
      () => ({ type: 'inflow', ...other() }),
      () => ({ type: 'pressure', pressure: later(1, scale(0.01, 3)), temperature: 1 }),
      () => ({
        type: 'phase-change',
        pressure: later(1, scale(0.01, 10)),
        temperature: scale(0.7, 1.5),
      }),
    )();
  const inlet = {
    type: 'inflow',
    pressure: later(1, scale(0.5, 100)),
    temperature: later(1, scale(0.2, 3)),
    velocity: later(0, stream.velocity + between(0, 3)),
  };
  const degree = oneOf(1, 1, 1, 0, isPlane ? 1 : 2);
  return {
    gas: {
      knudsen: scale(1e-5, 100),
      collision: oneOf('bgk', 'es-bgk', 'shakhov', 'shakhov'),
      viscosityExponent: oneOf(0.5, 0.81, 1),
    },
    mesh: isPlane
      ? { x: unit(8), y: { from: 0, to: 0.5, cells: 4 }, degree }
      : { x: unit(oneOf(20, 40)), degree },
    initial: oneOf(stream, [stream, { where: 'x > 0.4', ...other() }]),
    boundaries: {
      ...(seed % 11 === 0
        ? { x: 'periodic' }
        : {
            left:
              mach > 1
                ? oneOf({ type: 'inflow', ...stream }, inlet)
                : oneOf(inlet, side(0), side(0)),
            right: side(0),
          }),
      ...(isPlane && { bottom: side(1), top: side(1) }),
    },
    time: { end },
  };
}
