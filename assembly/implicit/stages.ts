// Alexander's (1977) two-stage, L-stable SDIRK step. With γ = 1 − 1/√2, each stage solves
//
//   (f − base)/(γ Δt) + v·∇f = Q(f),
//
// which is a sweep's equation with one more rate and one more source. The base is fⁿ, and then fⁿ + (f¹ − fⁿ)(1 − γ)/γ.
// A cell's registers hold f, the base times that rate, and fⁿ. Those of its moments hold U, U¹ and Uⁿ.
import { Domain } from '../domain';
import { CONSERVED_BYTES } from '../gas';
import { MOST_SHIFT, endOf, startOf } from '../linear/anderson';
import { addScaled, copyBlock, multiplyBlock } from '../math/blocks';
import { PAIR_BYTES, both, larger, minus, plus, scaled, smaller } from '../math/pair';
import { Steady } from '../steady/state';
import { seedCell } from '../steady/unknowns';
import { Workspace } from '../workspace';

export const FIRST_STAGE = 1;
export const START = 2;
/** 1/γ */
export const STAGES_IN_A_STEP: f64 = 2 + Math.SQRT2;

function copyRegister(domain: Domain, cell: i32, to: i32, from: i32): void {
  const nodes = domain.mesh.nodes;
  copyBlock(
    domain.conservedAt(cell, to * nodes),
    domain.conservedAt(cell, from * nodes),
    <usize>nodes * CONSERVED_BYTES,
  );
  if (to != FIRST_STAGE)
    copyBlock(
      domain.distributionAt(cell, to * nodes),
      domain.distributionAt(cell, from * nodes),
      <usize>nodes * domain.grid.bytes,
    );
}

export function beginStage(domain: Domain, cell: i32): void {
  const nodes = domain.mesh.nodes,
    rate = domain.steady.stepRate;
  const bytes = <usize>nodes * domain.grid.bytes;
  const isFirst = domain.stage.index == 0;
  const share = isFirst ? 1 : STAGES_IN_A_STEP - 1;
  copyRegister(domain, cell, isFirst ? START : FIRST_STAGE, 0);
  multiplyBlock(domain.baseAt(cell), domain.distributionAt(cell), both(rate * share), bytes);
  if (!isFirst)
    addScaled(
      domain.baseAt(cell),
      rate * (1 - share),
      domain.distributionAt(cell, START * nodes),
      bytes,
    );
}

export function retractStep(domain: Domain, work: Workspace, cell: i32): void {
  copyRegister(domain, cell, 0, START);
  seedCell(domain, work, cell);
}

/** The first point of a stage lies on the line through the ends of the last two. */
export function predict(steady: Steady, chunk: i32): void {
  const anderson = steady.anderson,
    implicit = steady.implicit;
  const most = both(MOST_SHIFT),
    least = both(-MOST_SHIFT);
  for (let at = startOf(anderson, chunk); at < endOf(anderson, chunk); at += PAIR_BYTES) {
    const last = v128.load(anderson.next + at);
    const shift = scaled(implicit.reach, minus(last, v128.load(implicit.earlier + at)));
    v128.store(implicit.earlier + at, last);
    v128.store(anderson.next + at, plus(last, larger(smaller(shift, most), least)));
  }
}
