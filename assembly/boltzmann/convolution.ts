// The fast spectral method of Mouhot and Pareschi (2006). In Carleman's form, the gain is a sum over
// directions e of (f convolved with the line along e) × (f convolved with the disc across e).
//
// With f = M + d, each product is taken less that of M alone, which the loss of M would cancel. So single
// precision is enough for the weakest flow, and a Maxwellian is left exactly as it is.
import { clearBlock } from '../math/blocks';
import { QUAD_BYTES, add, addProduct, multiply } from '../math/quad';
import { Box, BoxRoom, Factor, Term } from './box';
import { mixMirrors, synthesise } from './transforms';

/** It leaves the mirror images unmixed. */
function convolve(
  box: Box,
  room: BoxRoom,
  out: usize,
  spectrum: usize,
  term: Term,
  factor: Factor,
): void {
  const spare = room.spare,
    bytes = box.bytes;
  let multiplier = factor.multipliers;
  let at: usize = 0;
  do {
    v128.store(spare + at, multiply(v128.load(spectrum + at), v128.load64_splat(multiplier)));
    v128.store(
      spare + at,
      multiply(v128.load(spectrum + at, 16), v128.load64_splat(multiplier, 8)),
      16,
    );
    multiplier += QUAD_BYTES;
  } while ((at += 2 * QUAD_BYTES) != bytes);
  synthesise(out, spare, term.syntheses[0], box.count);
  synthesise(spare, out, term.syntheses[1], box.count);
  synthesise(out, spare, term.syntheses[2], box.count);
}

/** Once, before the first collision. The loss of d to M is left out, because the grid takes it at the true rate. */
export function convolveMaxwellian(box: Box, room: BoxRoom): void {
  for (let index = 0; index < 2 * box.termCount - 1; index++) {
    const term = box.terms[index >> 1];
    const factor = index & 1 ? term.line : term.disc;
    const field = factor.ofMaxwellian;
    convolve(box, room, field, box.maxwellian, term, factor);
    for (let at = field; at < field + box.bytes; at += QUAD_BYTES)
      v128.store(at, mixMirrors(v128.load(at)));
  }
}

function addProducts(room: BoxRoom, term: Term, bytes: usize): void {
  const sum = room.sum,
    squares = room.squares,
    lines = room.line,
    discs = room.disc;
  const linesOfMaxwellian = term.line.ofMaxwellian,
    discsOfMaxwellian = term.disc.ofMaxwellian;
  let at: usize = 0;
  do {
    const line = mixMirrors(v128.load(lines + at)),
      disc = mixMirrors(v128.load(discs + at));
    const linear = addProduct(v128.load(sum + at), disc, v128.load(linesOfMaxwellian + at));
    v128.store(sum + at, addProduct(linear, line, v128.load(discsOfMaxwellian + at)));
    v128.store(squares + at, addProduct(v128.load(squares + at), line, disc));
  } while ((at += QUAD_BYTES) != bytes);
}

/** From the spectrum of d to `sum` at the nodes: Q(f, f), but for the loss of d to M. */
export function sumConvolutions(box: Box, room: BoxRoom): void {
  clearBlock(room.sum, box.bytes);
  clearBlock(room.squares, box.bytes);
  for (let index = 0; index < box.termCount; index++) {
    const term = box.terms[index];
    convolve(box, room, room.line, room.spectrum, term, term.line);
    convolve(box, room, room.disc, room.spectrum, term, term.disc);
    addProducts(room, term, box.bytes);
  }
  for (let at: usize = 0; at < box.bytes; at += QUAD_BYTES)
    v128.store(room.sum + at, add(v128.load(room.sum + at), v128.load(room.squares + at)));
}
