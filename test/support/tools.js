// Programs outside npm that some tests need. Use as `test.skipIf(!has('vtk'))`.
import { spawnSync } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';

const CURRENT_NODE = 'build/current-node/node_modules/node/bin/node';

function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

const onPath = (...names) =>
  names
    .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((each) => join(each, name)))
    .filter(isProgram);

/** The system's packages belong to the system's Python, which need not come first on the path. */
const pythonWith = (module) =>
  onPath('python3').find((python) => spawnSync(python, ['-c', `import ${module}`]).status === 0);

const TOOLS = {
  chromium: {
    find: () =>
      process.env.CHROMIUM
        ? [process.env.CHROMIUM].find(isProgram)
        : onPath('chromium', 'chromium-browser', 'google-chrome')[0],
    remedy: 'apt-get install chromium, or set CHROMIUM to its path',
  },
  python: { find: () => pythonWith('pty'), remedy: 'apt-get install python3' },
  vtk: { find: () => pythonWith('vtkmodules.vtkIOXML'), remedy: 'apt-get install python3-vtk9' },
  meshio: { find: () => pythonWith('meshio'), remedy: 'apt-get install python3-meshio' },
  numpy: { find: () => pythonWith('numpy'), remedy: 'apt-get install python3-numpy' },
  matplotlib: {
    find: () => pythonWith('matplotlib'),
    remedy: 'apt-get install python3-matplotlib',
  },
  'current-node': {
    find: () => [process.env.CURRENT_NODE ?? CURRENT_NODE].find(isProgram),
    remedy:
      'npm install --no-save --prefix build/current-node node@24, or set CURRENT_NODE to its path',
  },
  gmsh: { find: () => onPath('gmsh')[0], remedy: 'apt-get install gmsh' },
  mpich: { find: () => onPath('mpiexec.mpich')[0], remedy: 'apt-get install mpich' },
  openmpi: { find: () => onPath('mpiexec.openmpi')[0], remedy: 'apt-get install openmpi-bin' },
};

const found = new Map();

/** The program to run, if there is one: for a Python package, a Python that can import it. */
export function pathOf(tool) {
  if (!found.has(tool)) found.set(tool, TOOLS[tool].find());
  return found.get(tool);
}

/** In CI a missing tool is a failure, so that no test is skipped there unseen. */
export function has(tool) {
  if (pathOf(tool)) return true;
  const advice = `${tool} is missing. To get it: ${TOOLS[tool].remedy}`;
  if (process.env.CI === 'true') throw new Error(advice);
  console.warn(`Skipping tests: ${advice}`);
  return false;
}
