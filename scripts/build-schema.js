// Writes the JSON Schema for editors, from the schema that checks a case.
import { writeFile } from 'node:fs/promises';
import { build } from 'esbuild';

/** By the name of a key, wherever it stands. */
const DESCRIPTIONS = {
  gas: 'Give exactly one of epsilon, knudsen, rarefaction and species.',
  epsilon: 'ε, for unit length, density and temperature.',
  knudsen: 'The Knudsen number, for unit length, density and temperature.',
  rarefaction: 'δ, for unit length, density and temperature.',
  species: 'A monatomic gas. The case and its results are then in SI units.',
  collision: 'The collision model. Default: bgk, or shakhov with a species.',
  prandtl: 'Not for bgk. Default: 2/3.',
  viscosityExponent: "ω in μ ∝ T^ω. Default: 1, or the species' own.",
  mesh: 'Give x for a tensor mesh (1D without y), outline for a shape, or file for Gmsh.',
  outline: 'The shape that holds the gas: a rectangle, a circle or a path.',
  holes: 'Shapes that are cut out of the outline.',
  size: 'Of the triangles. Default: from the shapes and the free path.',
  spots: 'Points [x, y, size] at which the triangles are no larger than that.',
  through: 'Makes the edge an arc of a circle through this point.',
  file: 'A Gmsh mesh, relative to the case file.',
  scale: 'The length of one unit of the file. Default: 1.',
  split: 'How many times each cell is cut in four. Default: 0.',
  axisymmetric: 'Makes x the axis of a body of revolution, and y its radius.',
  accuracy: 'estimate, none, or a share to refine to. Default: estimate when swept.',
  stretch: 'The width of the middle cell over that of the end cells. Default: 1.',
  degree: 'Of the polynomial in a cell. Default: 1.',
  solids: 'Blocks of whole cells that hold no gas.',
  cutoff: 'The largest speed along an axis. Default: chosen from the case.',
  points: 'Over a whole axis. Default: chosen from the case.',
  internalDegrees: "Degrees of freedom beyond translation. Default: 0, or the species' own.",
  bulkViscosity: 'Over the shear viscosity. It sets how fast the two temperatures meet.',
  transverse: 'For boltzmann: the axis of the speed that the other models integrate out.',
  modes: 'For boltzmann: Fourier modes along each axis. Default: chosen from the case.',
  directions: 'For boltzmann: directions of a collision. Default: chosen from the case.',
  initial: 'Two of density, temperature and pressure, or a list of such states.',
  where: 'The condition under which this state replaces those before it.',
  boundaries: 'x sets left and right, and y sets bottom and top.',
  accommodation: 'The share of molecules that the wall scatters diffusely. Default: 1.',
  force: 'An acceleration [ax, ay].',
  model: 'Default: hybrid, or kinetic when steady.',
  kineticWhere: 'Cells that are always kinetic. Default: ten mean free paths at walls.',
  step: 'A fixed time step. Default: automatic.',
  cfl: "The automatic step's share of the longest stable one. Default: 0.9.",
  grow: 'In place of stretch: the width of the last cell over that of the first.',
  heatFlux: 'Out of the gas, in place of the temperature of a wall. 0 is adiabatic.',
  probes: 'Named points at which to give the fields against time.',
  sections: 'Named lines along which to give the fields, and across which the flows.',
  order: 'Of the time steps. Default: the degree plus 1, up to 3.',
  limiter: 'shock includes positivity. Default: shock.',
  steady: 'Solve for the state that the flow settles to. It overrides time.end.',
  every: 'The time between outputs.',
  distributionAt: 'Points at which to give the velocity distribution.',
};

function adjust({ jsonSchema }) {
  // Functions, which only the API takes, come out as empty schemas that would allow anything.
  if (jsonSchema.anyOf)
    jsonSchema.anyOf = jsonSchema.anyOf.filter((form) => Object.keys(form).length > 0);
}

function describe(key, value) {
  if (key !== 'properties') return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, part]) => [
      name,
      { description: DESCRIPTIONS[name], ...part },
    ]),
  );
}

export async function buildSchema() {
  const { outputFiles } = await build({
    stdin: {
      contents:
        "export { caseSchema } from './src/case/schema.ts'; export { toJSONSchema } from 'zod/mini';",
      resolveDir: '.',
    },
    bundle: true,
    format: 'esm',
    write: false,
  });
  const program = Buffer.from(outputFiles[0].contents).toString('base64');
  const { caseSchema, toJSONSchema } = await import(`data:text/javascript;base64,${program}`);
  const schema = toJSONSchema(caseSchema, {
    target: 'draft-7',
    unrepresentable: 'any',
    override: adjust,
  });
  const properties = { $schema: { type: 'string' }, ...schema.properties };
  const text = JSON.stringify({ title: 'A knudsen case', ...schema, properties }, describe, 2);
  await writeFile('dist/case.schema.json', `${text}\n`);
}
