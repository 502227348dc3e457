// As in steady/correction.ts, what a cut will send in beyond what the sweep had joins the fluid where its
// molecules first collide. The chords of mapped cells cross one another, so one thread takes them all.
import { Domain } from '../domain';
import { CONSERVED_BYTES } from '../gas';
import { addScaled, clearBlock } from '../math/blocks';
import { lengthOf } from '../math/pair';
import { addSource, sourceAt } from '../steady/correction';
import { Cut } from '../steady/state';
import { signOf } from '../velocity/grid';
import { Workspace } from '../workspace';

export function depositAlongChord(domain: Domain, work: Workspace, cut: Cut): void {
  const mesh = domain.mesh,
    steady = domain.steady,
    basis = mesh.basis(cut.side >> 1);
  const inwards = -signOf(cut.side & 1),
    whole = work.point;
  let flying: f64 = 1;
  clearBlock(whole, CONSERVED_BYTES);
  for (let index = 0; index < cut.chordCount && flying > 0; index++) {
    const cell = cut.chordCells[index];
    const passing = Math.exp(-steady.stoppings[cell] * cut.chordLengths[index]);
    const isLast = (index + 1 == cut.chordCount && !cut.escapes) || flying * passing <= 1e-9;
    const stopped = flying * (isLast ? 1 : 1 - passing);
    for (let point = 0; index == 0 && point < basis.lines; point++) {
      const area =
        inwards * basis.weights[point] * lengthOf(mesh.fluxNormal(cell, cut.side, point));
      const inflow = cut.inflows + <usize>point * CONSERVED_BYTES;
      addScaled(whole, area, inflow, CONSERVED_BYTES);
      // A dense gas stops it all at the face itself.
      for (let node = 0; node < basis.nodes && steady.owns(cell); node++)
        addSource(
          steady,
          sourceAt(domain, cell, point * basis.lineStride + node * basis.nodeStride),
          area * stopped * (1 - passing) * basis.end(cut.side)[node],
          inflow,
        );
    }
    for (let node = 0; node < mesh.nodes && steady.owns(cell); node++)
      addSource(
        steady,
        sourceAt(domain, cell, node),
        stopped * (index == 0 ? passing : 1) * mesh.weightsOf(cell)[node],
        whole,
      );
    flying = isLast ? 0 : flying * passing;
  }
}
