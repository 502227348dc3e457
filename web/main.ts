// The playground: joins the text, the controls, the run and the plots.
import { withDefaultAccuracy } from '../src/case/defaults.js';
import { connectMeshFiles, showMesh } from './mesh.js';
import { withMeshFile } from './rewrite.js';
import { clearLoads, showLoads } from './loads.js';
import { EXAMPLE_TEXTS } from '../src/generated/example-texts.js';
import { CaseError, examples, type Case } from '../src/index.js';
import { connectControls, showControls, showKnudsen } from './controls.js';
import { connectDownloads, offerDownloads } from './downloads.js';
import { Editor } from './editor.js';
import { exampleOf, fromFragment, toFragment } from './link.js';
import { button, find, messageOf, part, write } from './page.js';
import { choosePlotsFor, connectPlots, drawPlots } from './plots.js';
import { Probe } from './probe.js';
import { Run, type View } from './run.js';
import { reasonToAsk } from './size.js';
import { clearFigures, showFigures, showNotice, showState } from './status.js';

const picker = find('example', HTMLSelectElement);
const editor = new Editor(() => {
  start(Infinity);
}, previewMesh);
const probe = new Probe(() => void run?.look());
let run: Run | undefined;
let runningText = '';

function show(view: View): void {
  const { case: input, regime } = view.result.summary;
  if (input.gas.species) showKnudsen(regime.knudsen);
  showFigures(view.result);
  offerDownloads(view.result);
  showLoads(view.result, view.task);
  drawPlots(view);
  probe.mark(view.result);
}

function previewMesh(input: Case | undefined): void {
  void showMesh(input, (problems) => {
    editor.show(problems);
  });
}

function showFailure(error: unknown): void {
  if (!run?.view) part('plots').hidden = true;
  if (error instanceof CaseError) editor.show(error.problems);
  showNotice(`The run stopped. ${messageOf(error)}`, 'failure');
}

/** Without a name of its own, a case is called after the example that it was made from. */
function introduce(input: Case): string {
  const origin = Object.values(examples).find(
    ({ description }) => description === input.description,
  );
  const name = input.name ?? origin?.name ?? 'case';
  picker.value = exampleOf(editor.text) ?? '';
  write('name', name);
  write('description', input.description ?? '');
  showControls(input);
  return name;
}

function stop(): void {
  run?.dispose();
  run = undefined;
  clearFigures();
  clearLoads();
  offerDownloads(undefined);
  showNotice('');
  showState('waiting');
}

/** Sets up the text's case and takes that many steps. A wrong text leaves the present run alone. */
function start(steps: number): void {
  const input = editor.check();
  if (!input) {
    showNotice('The case has problems, which are listed under its text.', 'failure');
    return;
  }
  stop();
  previewMesh(input);
  runningText = editor.text;
  history.replaceState(null, '', toFragment(runningText) ?? '#');
  if (probe.point?.length !== (input.mesh.x && !input.mesh.y ? 1 : 2)) probe.point = undefined;
  run = new Run({ ...withDefaultAccuracy(input), name: introduce(input) }, steps, {
    onState: showState,
    onView: show,
    onFailure: showFailure,
    probe: () => probe.point,
  });
}

function open(text: string): void {
  stop();
  part('plots').hidden = true;
  probe.point = undefined;
  editor.text = text;
  const input = editor.check();
  if (input) choosePlotsFor(introduce(input), input);
  else {
    picker.value = '';
    write('name', 'A case that cannot run');
    write('description', '');
  }
  const reason = input && !exampleOf(text) && reasonToAsk(input);
  if (reason) showNotice(`This case came from a link, and ${reason}. Press Run to start it.`);
  else start(Infinity);
}

function openLink(): void {
  try {
    open(fromFragment(location.hash));
  } catch (error) {
    stop();
    showNotice(`${messageOf(error)} Pick an example instead.`, 'failure');
  }
}

function advance(steps: number): void {
  if (!run || run.state === 'failed' || editor.text !== runningText) start(steps);
  else if (run.state === 'finished' && steps > 1) start(steps);
  else run.advance(steps);
}

async function share(): Promise<void> {
  const fragment = toFragment(editor.text);
  if (!fragment) {
    showNotice('This case is too long for a link. Copy its text instead.');
    return;
  }
  history.replaceState(null, '', fragment);
  try {
    await navigator.clipboard.writeText(location.href);
    showNotice('The link is on the clipboard. It carries the whole case.');
  } catch {
    showNotice('Copy the link from the address bar. It carries the whole case.');
  }
}

picker.append(
  Object.assign(new Option('Edited case', ''), { hidden: true }),
  ...Object.keys(EXAMPLE_TEXTS).map((name) => new Option(name, name)),
);
picker.onchange = () => {
  open(EXAMPLE_TEXTS[picker.value]);
};
for (const [id, steps] of [
  ['run', Infinity],
  ['step', 1],
] as const) {
  button(id).onclick = () => {
    if (run?.state === 'running' || run?.state === 'pausing') void run.pause();
    else advance(steps);
  };
}
button('reset').onclick = () => {
  start(0);
};
button('share').onclick = share;
connectControls(editor, (text) => {
  editor.text = text;
  start(Infinity);
});
connectMeshFiles((name) => {
  editor.text = withMeshFile(editor.text, name);
  previewMesh(editor.check());
});
connectPlots(
  () => {
    if (run?.view) show(run.view);
  },
  () => {
    if (run?.view) probe.mark(run.view.result);
  },
);
connectDownloads(() => run?.view?.result);
addEventListener('hashchange', openLink);
openLink();
