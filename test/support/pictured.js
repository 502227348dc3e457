// Small cases for the tests of plots and files.
import { WAVE_2D, unit, vary } from './cases.js';

export const HOSTILE = `=</title></pre></template></script><img src="none.png" onerror="window.hit=1"> & '\u001b[2J\u0000\ud800\u202e`;

/** As it should read: the same, with its control characters made visible. */
export const HOSTILE_SHOWN = `${HOSTILE.slice(0, -7)}␛[2J␀\ufffd\ufffd`;

/** Four of its 36 cells are solid, and its rows differ in height. */
export const withSolid = (name, degree = 1) =>
  vary(WAVE_2D, {
    mesh: {
      x: unit(6),
      y: { edges: [0, 0.1, 0.3, 0.5, 0.6, 0.9, 1] },
      degree,
      solids: [
        { name, x: [1 / 3, 2 / 3], y: [0.3, 0.6], boundary: { type: 'wall', temperature: 1 } },
      ],
    },
    velocity: { points: 16 },
    time: { end: 0.004 },
    output: { distributionAt: [[0.1, 0.2]] },
  });
