// How fast the DG operators change a cell, over what a Runge-Kutta method of some order can follow.
import { tableauOf } from '../math/tableau.js';

// By degree, the spectral radii of upwind DG advection and of Bassi-Rebay diffusion on unit cells.
const ADVECTION_RADII = [2, 6, 11.85, 19.16, 27.85];
const DIFFUSION_RADII = [1, 16, 65.3, 176.4, 387.3];

export function advectionRate(degree: number, order: number): number {
  return ADVECTION_RADII[degree] / tableauOf(order).advectionReach;
}

export function diffusionRate(degree: number, order: number): number {
  return DIFFUSION_RADII[degree] / tableauOf(order).diffusionReach;
}
