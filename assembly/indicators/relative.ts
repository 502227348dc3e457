// The error that a cell would bring as a fluid, as a share of the amplitude of the flow's fields.
//
// A fluid cell gets its stress and heat flux wrong by some share e of p and p√T. A wave of wavenumber
// k gathers the error e k c t until diffusion takes it away, and at the worst k that is e √(c² t/ν).
// Scaled by that gain, and by the weakest field's amplitude, e is the cell's risk.
import { isMirror, kindOf } from '../boundaries';
import { BoundaryKind } from '../boundary-table';
import { Domain, Indicators } from '../domain';
import { describeNode } from '../fluid/traces';
import { CONSERVED_BYTES, Gas } from '../gas';
import { profileAt } from '../limiters/outline';
import { PAIR_BYTES, minus, square } from '../math/pair';
import { NO_NEIGHBOUR } from '../mesh';
import { startExpansion } from '../velocity/expansion';
import { tryMaxwellian } from '../velocity/maxwellian';
import { measureStress } from '../velocity/moments';
import { Workspace } from '../workspace';
import {
  Centre,
  gradientAtCentre,
  recallCentre,
  writeCurvature,
  writePrimitiveChange,
} from './centres';

// The weights of the parts of e, fitted on the flows that docs/validation.md names.
const BURNETT: f64 = 0.5;
const UPWIND_BURNETT: f64 = 0.03;
const JUMPS: f64 = 0.07;
const VISCOUS_JUMPS: f64 = 0.5;
const NONLINEAR_JUMPS: f64 = 2;
const MEASURED: f64 = 0.6;
const LEAST_QUADRATURE_ERROR: f64 = 0.003;
// A fluid's slip and temperature jump are off by about this share.
const KNUDSEN_LAYER: f64 = 0.2;

function sizeOf(change: Centre, gas: Gas): f64 {
  const coldness = 1 / gas.temperature;
  return Math.sqrt(
    square(change.density / gas.density) +
      square(change.temperature * coldness) +
      (square(change.ux) + square(change.uy)) * coldness,
  );
}

/** Of the conserved variables, on average over a face between two cells. */
function writeJump(domain: Domain, out: usize, cell: i32, side: i32): void {
  const neighbour = domain.mesh.neighbour(cell, side),
    facing = domain.mesh.facing(cell, side);
  for (let part: usize = 0; part < CONSERVED_BYTES; part += PAIR_BYTES) {
    const jump =
      domain.mesh.nodes == 1
        ? minus(
            v128.load(domain.conservedAt(neighbour) + part),
            v128.load(domain.conservedAt(cell) + part),
          )
        : minus(
            profileAt(domain, neighbour, facing >> 1, facing & 1, part),
            profileAt(domain, cell, side >> 1, side & 1, part),
          );
    v128.store(out + part, jump);
  }
}

/** Turns an error relative to the gas in hand into one relative to the weakest field. */
function perAmplitude(indicators: Indicators, gas: Gas): f64 {
  return Math.max(
    Math.max(gas.density * indicators.perDensity, gas.temperature * indicators.perTemperature),
    Math.sqrt(gas.temperature) * indicators.perVelocity,
  );
}

/** √(c² t/ν), for a diffusivity of c × `path`. The longest wave that fits bounds it. */
function gainOf(indicators: Indicators, thermal: f64, path: f64): f64 {
  return (
    1 +
    Math.min(Math.sqrt((thermal * indicators.elapsed) / path), indicators.length / (Math.PI * path))
  );
}

/** The free path c τ, plus the length that stands for the diffusion of upwinding at degree 0. */
function diffusionPath(domain: Domain, cell: i32, axis: i32, freePath: f64): f64 {
  return domain.mesh.basis(axis).nodes > 1
    ? freePath
    : freePath + 0.4 / domain.mesh.inverseWidth(cell, axis);
}

export function estimatedRisk(domain: Domain, work: Workspace, cell: i32): f64 {
  const mesh = domain.mesh;
  const indicators = domain.indicators;
  const gas = work.gas;
  recallCentre(domain, work, cell);
  const thermal = Math.sqrt(gas.temperature);
  const freePath = domain.transport.viscosityAt(gas.temperature) / (gas.density * thermal);
  const gradient = gradientAtCentre(domain, work, cell);
  let risk: f64 = 0;
  for (let axis = 0; axis < mesh.dimensions; axis++) {
    const width = 1 / mesh.inverseWidth(cell, axis);
    const change = writePrimitiveChange(work.checks, gas, gradient + <usize>axis * CONSERVED_BYTES);
    const pressureSlope = Math.abs(
      change.density / gas.density + change.temperature / gas.temperature,
    );
    const slope = sizeOf(change, gas);
    const bend = sizeOf(writeCurvature(domain, work.gas, work.checks, cell, axis), gas);
    const path = diffusionPath(domain, cell, axis, freePath);
    // Burnett's terms, among them the thermal stress.
    let omitted =
      BURNETT *
      freePath *
      (domain.transport.lag * freePath + UPWIND_BURNETT * (path - freePath)) *
      (bend + slope * slope);
    let jumps: f64 = 0;
    for (let side = 2 * axis; side < 2 * axis + 2; side++) {
      if (mesh.neighbour(cell, side) != NO_NEIGHBOUR) {
        writeJump(domain, work.checks, cell, side);
        jumps += sizeOf(writePrimitiveChange(work.checks, gas, work.checks), gas);
      } else if (
        kindOf(domain, cell, side) != BoundaryKind.Outflow &&
        !isMirror(domain, cell, side)
      )
        omitted += KNUDSEN_LAYER * freePath * slope;
    }
    // Upwinding smooths a jump by one-sided fluxes, which the velocity grid gets a little wrong.
    const spacing = (axis == 0 ? domain.grid.x : domain.grid.y).spacing;
    const quadrature = LEAST_QUADRATURE_ERROR + square(spacing) / (24 * gas.temperature);
    // They also differ in the viscous flux at a jump, and in the face values of a steep cell.
    const unresolved =
      quadrature +
      (mesh.basis(axis).nodes > 1
        ? VISCOUS_JUMPS * Math.min(1, freePath / width) +
          NONLINEAR_JUMPS * Math.min(1, slope * width)
        : 0);
    const gain = gainOf(indicators, thermal, path);
    risk +=
      gain * (omitted + indicators.fluxError) +
      JUMPS * unresolved * jumps * gainOf(indicators, thermal, freePath + width);
    risk += indicators.soundError * pressureSlope * square(gain) * path;
  }
  return risk * perAmplitude(indicators, gas);
}

/** The same for a kinetic cell, from how far its stress and heat flux are from those of Navier-Stokes. */
export function measuredRisk(domain: Domain, work: Workspace, cell: i32): f64 {
  const gas = work.gas;
  const fluid = changetype<Gas>(work.checks);
  let largest: f64 = 0;
  for (let node = 0; node < domain.mesh.nodes; node++) {
    describeNode(domain, work, cell, node);
    gas.copyTo(work.checks);
    measureStress(domain.grid, work, domain.distributionAt(cell, node));
    const stress =
      square(gas.stressXX - fluid.stressXX) +
      square(gas.stressXY - fluid.stressXY) +
      square(gas.stressYY - fluid.stressYY) +
      2 * square(gas.density * (gas.excess - fluid.excess));
    const heat = square(gas.heatX - fluid.heatX) + square(gas.heatY - fluid.heatY);
    largest = Math.max(
      largest,
      Math.sqrt(stress + heat / (6.25 * gas.temperature)) / (gas.density * gas.temperature),
    );
  }
  const thermal = Math.sqrt(gas.temperature);
  const freePath = domain.transport.viscosityAt(gas.temperature) / (gas.density * thermal);
  const gain = gainOf(domain.indicators, thermal, diffusionPath(domain, cell, 0, freePath));
  return MEASURED * largest * gain * perAmplitude(domain.indicators, gas);
}

/**
 * Even a Maxwellian has another energy flux on the grid than in a fluid, and so another speed of sound.
 * This measures both, for the gas that the host has put into the indicators.
 */
export function measureGridError(domain: Domain, work: Workspace): void {
  const indicators = domain.indicators;
  work.gas.copyFrom(changetype<usize>(indicators.meanGas));
  indicators.fluxError = indicators.soundError = 0;
  if (!tryMaxwellian(domain.grid, work)) return;
  startExpansion(domain.grid, work);
  for (let axis = 0; axis < domain.mesh.dimensions; axis++) {
    const factor = axis == 0 ? work.alongX : work.alongY;
    indicators.fluxError += 0.2 * Math.abs(factor.skewness);
    indicators.soundError += 0.1 * Math.abs(factor.kurtosis - 3);
  }
}
