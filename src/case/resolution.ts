// The keys of a case that say how finely it is solved, apart from those that say what is solved.
import { isImplicit, steadyMethodOf, steadySettingsOf } from './defaults.js';
import type { Case } from './types.js';

/** The first case, solved as finely as the second, which is a refinement of it. */
export function withResolutionOf(input: Case, refined: Case): Case {
  const { mesh, velocity, time, hybrid, steady, model } = refined;
  const [asked, settled] = [input, refined].map(steadySettingsOf);
  const solids = input.mesh.solids?.map(({ boundary }, index) => ({
    ...(mesh.solids ?? [])[index],
    boundary,
  }));
  return {
    ...input,
    mesh: { ...mesh, solids, size: input.mesh.size, data: input.mesh.data },
    velocity,
    model,
    time: time && { ...time, end: input.time?.end },
    hybrid: hybrid && { ...hybrid, kineticWhere: input.hybrid?.kineticWhere },
    steady: steady && {
      ...settled,
      ...asked,
      tolerance: Math.min(asked.tolerance ?? 1, settled.tolerance ?? 1),
    },
  };
}

/** A case with the same mesh that costs little to set up. Sweeps get cells of their own at walls. */
export function previewOf(input: Case): Case {
  const { gas, mesh, initial, boundaries, steady } = input;
  const common = { gas, mesh, initial, boundaries };
  if (isImplicit(input)) return { ...common, time: { method: 'implicit' } };
  return steady && steadyMethodOf(input) === 'sweeps'
    ? { ...common, steady: true }
    : { ...common, model: 'euler' };
}
