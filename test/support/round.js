// Round flows with known answers. The radius is 1, and RT is 1.
import { simulate } from 'knudsen';
import { unit } from './cases.js';
import { MOSS_CONE } from './published.js';
import { AT_REST, WALL, circle, rectangle } from './shapes.js';

const STEADY = { initial: AT_REST, steady: true, accuracy: 'none' };
const VESSEL = { type: 'inflow', ...AT_REST };
const FREE_FLIGHT = { knudsen: 1e8 };
const EFFUSION = Math.sqrt(Math.PI / 2);

/** The share of the molecules that enter a tube or a cone and leave by its far end. */
export async function transmission(length, degrees = 0, more = {}) {
  const outlet = 1 + length * Math.tan((degrees * Math.PI) / 180);
  const path = [
    { to: [0, 0], name: 'inlet' },
    { to: [length, 0], name: 'axis' },
    { to: [length, outlet], name: 'outlet' },
    { to: [0, 1], name: 'wall' },
  ];
  const { summary } = await simulate({
    ...STEADY,
    gas: FREE_FLIGHT,
    mesh: { axisymmetric: true, outline: { path } },
    boundaries: { inlet: VESSEL, outlet: 'vacuum', wall: WALL },
    ...more,
  });
  return { value: summary.boundaries.outlet.massFlow / EFFUSION, summary };
}

/** G_P, with a force for the gradient of pressure. */
export async function longTube(rarefaction, more = {}) {
  const force = 1e-4 / (1 + rarefaction);
  const { summary } = await simulate({
    ...STEADY,
    gas: { rarefaction, collision: 'shakhov' },
    mesh: {
      axisymmetric: true,
      x: unit(1),
      y: { edges: [0, 0.2, 0.4, 0.6, 0.75, 0.86, 0.93, 0.97, 0.99, 1] },
      degree: [0, 2],
    },
    boundaries: { x: 'periodic', top: WALL },
    force: [force, 0],
    ...more,
  });
  const { mass, momentum } = summary.totals.final;
  return { value: (Math.SQRT2 * momentum[0]) / mass / force, summary };
}

/** From 0, growing, to exactly the end. */
function graded(end, first, growth = 1.8) {
  const count = Math.max(
    1,
    Math.ceil(Math.log(1 + (end * (growth - 1)) / first) / Math.log(growth)),
  );
  return Array.from(
    { length: count + 1 },
    (_, at) => (end * (growth ** at - 1)) / (growth ** count - 1),
  );
}

/** W, the flow into a vacuum over that of an orifice in free flight. An orifice is given a plate of 0.002. */
export async function shortTube(rarefaction, given, more = {}, options = {}) {
  const [length, vessel, first] = [Math.max(given, 0.002), 16, 0.04];
  const half = graded(length / 2, first, 1.6);
  const x = [
    ...graded(vessel, first)
      .map((edge) => -edge)
      .reverse(),
    ...half.slice(1, -1),
    ...half.map((edge) => length - edge).reverse(),
    ...graded(1.5, first)
      .slice(1)
      .map((edge) => length + edge),
  ];
  const y = [
    ...graded(1, first / 2)
      .map((edge) => 1 - edge)
      .reverse(),
    ...graded(vessel - 1, first, 2)
      .slice(1)
      .map((edge) => 1 + edge),
  ];
  const { summary, loads } = await simulate(
    {
      ...STEADY,
      gas: { rarefaction, collision: 'shakhov', viscosityExponent: 0.5 },
      mesh: {
        axisymmetric: true,
        x: { edges: x },
        y: { edges: y },
        solids: [{ name: 'plate', x: [0, length], y: [1, vessel], boundary: WALL }],
      },
      boundaries: {
        left: VESSEL,
        top: { type: 'inflow', density: 'if(x < 0, 1, 1e-9)', temperature: 1 },
        right: 'vacuum',
      },
      ...more,
    },
    options,
  );
  const flow = loads.reduce((sum, face) => sum + (face.x > length) * face.area * face.massFlux, 0);
  return { value: flow / EFFUSION, summary };
}

function pastSphere(gas, speed, temperature) {
  const stream = { ...AT_REST, velocity: speed };
  return {
    ...STEADY,
    gas,
    mesh: {
      axisymmetric: true,
      outline: rectangle([-3, 3], [0, 3]),
      holes: [circle(0, 0, 1, { name: 'sphere' })],
    },
    initial: stream,
    boundaries: { default: { type: 'inflow', ...stream }, sphere: { type: 'wall', temperature } },
  };
}

/** The drag and the heat in free flight: measured, and summed from what a flat element of a diffuse wall gets. */
export async function freeSphere(speed, temperature) {
  const [ANGLES, SPEEDS] = [400, 4000];
  const exact = { drag: 0, heat: 0 };
  for (let angle = Math.PI / ANGLES / 2; angle < Math.PI; angle += Math.PI / ANGLES) {
    const [towards, along] = [speed * Math.cos(angle), speed * Math.sin(angle)];
    const [area, step] = [(2 * Math.PI ** 2 * Math.sin(angle)) / ANGLES, (speed + 9) / SPEEDS];
    for (let normal = step / 2; normal < speed + 9; normal += step) {
      const mass =
        (area * step * normal * Math.exp(-((normal - towards) ** 2) / 2)) / Math.sqrt(2 * Math.PI);
      exact.drag +=
        mass *
        ((normal + Math.sqrt((Math.PI * temperature) / 2)) * Math.cos(angle) +
          along * Math.sin(angle));
      exact.heat += mass * ((normal ** 2 + along ** 2) / 2 + 1 - 2 * temperature);
    }
  }
  const { summary } = await simulate(pastSphere(FREE_FLIGHT, speed, temperature));
  const { force, heat } = summary.boundaries.sphere;
  return { drag: force[0], heat, exact, summary };
}

/** The heat that reaches a sphere from one of twice its radius, over Fourier's with the walls' temperature jumps. */
export async function concentricSpheres(rarefaction) {
  const [rise, jump] = [0.01, 1.954 / rarefaction];
  const path = [
    { to: [-2, 0], through: [0, 2], name: 'outer' },
    { to: [2, 0], name: 'axis' },
  ];
  const { summary } = await simulate({
    ...STEADY,
    gas: { rarefaction, collision: 'shakhov', viscosityExponent: 0.5 },
    mesh: { axisymmetric: true, outline: { path }, holes: [circle(0, 0, 1, { name: 'inner' })] },
    initial: { density: 1, temperature: 1 },
    boundaries: {
      inner: { ...WALL, temperature: 1 - rise / 2 },
      outer: { ...WALL, temperature: 1 + rise / 2 },
    },
  });
  const conductivity = 3.75 / (Math.SQRT2 * rarefaction);
  const fourier = (4 * Math.PI * conductivity * rise) / (1 / 2 + jump * (1 + 1 / 4));
  return { value: summary.boundaries.inner.heat / fourier, summary };
}

/** The coefficients of drag and of heating at the nose. */
export async function bluntCone() {
  const { density, velocity, temperature } = MOSS_CONE;
  const stream = { density, velocity, temperature };
  const [nose, corner, base, depth] = [12.5e-3, 1.25e-3, 25e-3, 10.42e-3];
  const onArc = (x, y, radius) => (degrees) => [
    x - radius * Math.cos((degrees * Math.PI) / 180),
    y + radius * Math.sin((degrees * Math.PI) / 180),
  ];
  const [onNose, onCorner] = [onArc(nose, 0, nose), onArc(depth - corner, base - corner, corner)];
  const path = [
    { to: [-0.05, 0], name: 'stream' },
    { to: [0, 0], name: 'axis' },
    { to: onNose(20), through: onNose(10) },
    { to: onCorner(20) },
    { to: onCorner(180), through: onCorner(100) },
    { to: [depth, 0] },
    { to: [0.04, 0], name: 'axis' },
    { to: [0.04, 0.07], name: 'wake' },
    { to: [-0.05, 0.07], name: 'stream' },
  ];
  const { summary, loads } = await simulate({
    ...STEADY,
    gas: {
      species: { mass: 4.65e-26, viscosity: 1.844e-5, referenceTemperature: 300 },
      viscosityExponent: 0.75,
      internalDegrees: 2,
    },
    mesh: { axisymmetric: true, outline: { name: 'cone', path }, size: 0.012 },
    initial: stream,
    boundaries: {
      stream: { type: 'inflow', ...stream },
      wake: 'vacuum',
      cone: { type: 'wall', temperature: 300 },
    },
  });
  const [tip] = loads.filter(({ boundary }) => boundary === 'cone').sort((a, b) => a.x - b.x);
  const dynamic = (density * velocity ** 2) / 2;
  return {
    drag: summary.boundaries.cone.force[0] / (dynamic * Math.PI * base ** 2),
    heating: tip.heatFlux / (dynamic * velocity),
    summary,
  };
}
