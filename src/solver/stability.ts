// How long a step may be. A rate is the inverse of the longest stable step.
import type { Mesh } from '../grid/mesh.js';
import type { VelocityGrid } from '../grid/velocity.js';

// By degree, the spectral radii of upwind DG advection and of Bassi-Rebay diffusion on unit cells.
const ADVECTION_RADII = [2, 6, 11.85, 19.16, 27.85];
const DIFFUSION_RADII = [1, 16, 65.3, 176.4, 386.6];
// Every one of the methods is stable on the negative real axis up to here.
const STABLE_REACH = 2;

// Forward Euler amplifies smooth waves at degree 1 and above, whatever the step. At this share of
// the limit the growth is too slow to matter, even without collisions.
const FORWARD_EULER_SHARE = 0.15;

export function advectionRate(degree: number): number {
  return ADVECTION_RADII[degree] / STABLE_REACH;
}

export function diffusionRate(degree: number): number {
  return DIFFUSION_RADII[degree] / STABLE_REACH;
}

/** The fastest molecules, in the smallest cell. */
export function kineticRate(mesh: Mesh, grid: VelocityGrid): number {
  return mesh.axes.slice(0, mesh.dimensions).reduce((sum, { edges, basis }, axis) => {
    const narrowest = edges
      .slice(1)
      .reduce((least, edge, cell) => Math.min(least, edge - edges[cell]), Infinity);
    return sum + (advectionRate(basis.degree) * Math.max(...grid.axes[axis].nodes)) / narrowest;
  }, 0);
}

/** The share of the longest step that an automatic step may take, before `time.cfl`. */
export function safeShare(mesh: Mesh, order: number): number {
  return order === 1 && mesh.nodes > 1 ? FORWARD_EULER_SHARE : 1;
}
