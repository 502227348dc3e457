// The lists of kinetic and fluid cells that a stage works through, and the traces between them.
import { outOfMemory } from '../state/kinetic-cells.js';
import { planTraceBuffers } from '../state/trace-buffers.js';
import type { Subdomain } from './subdomain.js';

export function listCells(flow: Subdomain): void {
  const { all, ordered, kinetic, waiting, fluid } = flow.storage.lists;
  for (const list of [kinetic, waiting, fluid]) list.clear();
  for (const cell of ordered.listed)
    if (flow.isKinetic(cell)) (flow.halo.cellsOnBorder.has(cell) ? waiting : kinetic).push(cell);
  for (const cell of all.listed) if (!flow.isKinetic(cell)) fluid.push(cell);
  if (!(planTraceBuffers(flow.storage) && flow.halo.plan())) throw outOfMemory(flow);
}

/** When a rank knows its own cells, but not yet their neighbours. */
export function refreshLists(flow: Subdomain): void {
  flow.halo.exchangeConserved();
  flow.halo.exchangeKinds();
  listCells(flow);
}
