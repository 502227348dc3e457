// The mesh of the case as it is typed, and the Gmsh files that have been dropped on the page.
import { previewOf } from '../src/case/resolution.js';
import { CaseError, toSvg, type Case, type CaseProblem } from '../src/index.js';
import { createWorkerSimulation } from '../src/worker.js';
import { find, messageOf, part, write } from './page.js';

const MOST_CELLS_DRAWN = 50_000;

const files = new Map<string, Uint8Array>();
let preview: AbortController | undefined;

/** A page cannot open a file by its name, so it must have been dropped here. */
export function withDroppedFile(input: Case): Case {
  const { file, data } = input.mesh;
  if (file === undefined || data !== undefined) return input;
  const bytes = files.get(file.replace(/.*[/\\]/, ''));
  if (!bytes)
    throw new CaseError([
      { key: 'mesh.file', message: 'drop this file on the page, or open it below the text' },
    ]);
  return { ...input, mesh: { ...input.mesh, data: bytes } };
}

export function connectMeshFiles(onOpened: (name: string) => void): void {
  const open = async (file: File | undefined): Promise<void> => {
    if (!file) return;
    files.set(file.name, new Uint8Array(await file.arrayBuffer()));
    onOpened(file.name);
  };
  const picker = find('mesh-file', HTMLInputElement);
  picker.onchange = () => open(picker.files?.[0]);
  addEventListener('dragover', (event) => {
    if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
  });
  addEventListener('drop', (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    void open(event.dataTransfer.files[0]);
  });
}

/** Meshes in a worker, so that typing goes on. A later call ends an earlier one. */
export async function showMesh(
  input: Case | undefined,
  onProblems: (problems: readonly CaseProblem[]) => void,
): Promise<void> {
  preview?.abort();
  const stopper = (preview = new AbortController());
  if (!input) return;
  part('mesh').hidden = input.mesh.x !== undefined;
  if (input.mesh.x) return;
  write('mesh-note', 'Meshing…');
  try {
    const result = await (
      await createWorkerSimulation(previewOf(input), { threads: 1, signal: stopper.signal })
    ).snapshot();
    const isDrawn = result.x.length <= MOST_CELLS_DRAWN;
    // The library's own SVG escapes the names.
    part('mesh-plot').innerHTML = isDrawn
      ? toSvg(result, { plot: 'mesh', width: Math.max(300, part('mesh-plot').clientWidth) })
      : '';
    write(
      'mesh-note',
      isDrawn ? '' : `${result.x.length.toLocaleString('en')} cells are too many to draw.`,
    );
  } catch (error) {
    if (stopper.signal.aborted) return;
    write('mesh-note', 'The mesh cannot be made.');
    part('mesh-plot').replaceChildren();
    onProblems(
      error instanceof CaseError ? error.problems : [{ key: 'mesh', message: messageOf(error) }],
    );
  } finally {
    stopper.abort();
  }
}
