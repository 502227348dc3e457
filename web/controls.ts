// The Knudsen number, the model and the resolution. The text is their only state.
import { isImplicit } from '../src/case/defaults.js';
import { CaseError, parseCase, type Case } from '../src/index.js';
import type { Editor } from './editor.js';
import { brief, button, find, messageOf, part, write } from './page.js';
import {
  knudsenOf,
  rewrite,
  withKnudsen,
  withModel,
  withResolution,
  type Edit,
} from './rewrite.js';
import { cellsAlong, checkSize } from './size.js';

const knudsen = find('knudsen', HTMLInputElement);
const slider = find('knudsen-slider', HTMLInputElement);
const model = find('model', HTMLSelectElement);

export function showKnudsen(value: number): void {
  knudsen.value = brief(value);
  slider.value = String(Math.log10(value));
  slider.ariaValueText = knudsen.value;
}

export function showControls(input: Case): void {
  const value = knudsenOf(input);
  knudsen.disabled = slider.disabled = value === undefined;
  part('species-note').hidden = value !== undefined;
  if (value === undefined) knudsen.value = '';
  else showKnudsen(value);
  model.value = input.model ?? (input.steady || isImplicit(input) ? 'kinetic' : 'hybrid');
  // Implicit steps sweep a distribution, which a fluid model lacks.
  for (const option of model.options)
    option.disabled = isImplicit(input) && ['navier-stokes', 'euler'].includes(option.value);
  const { x, y } = input.mesh;
  write(
    'cells',
    x && y
      ? `${cellsAlong(x)} × ${cellsAlong(y)}`
      : x
        ? `${cellsAlong(x)} cells`
        : `Split: ${input.mesh.split ?? 0}`,
  );
  write('settings-note', '');
}

export function connectControls(editor: Editor, onRewritten: (text: string) => void): void {
  function change(edit: Edit): void {
    const input = editor.check();
    if (!input) {
      write('settings-note', 'Mend the text of the case first.');
      return;
    }
    try {
      const text = rewrite(editor.text, input, edit);
      checkSize(parseCase(text));
      onRewritten(text);
      if (input.time?.step !== undefined)
        write(
          'settings-note',
          'The fixed time step was removed, so the solver picks a stable one.',
        );
    } catch (error) {
      showControls(input);
      const reason = error instanceof CaseError ? error.problems[0].message : messageOf(error);
      write('settings-note', `Not changed: ${reason}.`);
    }
  }
  const slid = (): string => brief(10 ** slider.valueAsNumber, 2);
  slider.oninput = () => (slider.ariaValueText = knudsen.value = slid());
  slider.onchange = knudsen.onchange = () => {
    change(withKnudsen(knudsen.valueAsNumber));
  };
  model.onchange = () => {
    change(withModel(model.value));
  };
  button('coarser').onclick = () => {
    change(withResolution(0.5));
  };
  button('finer').onclick = () => {
    change(withResolution(2));
  };
}
