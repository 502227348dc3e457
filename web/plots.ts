// The plots, drawn by the same code as the report's.
import { toDistributionSvg, toSvg, type Case, type Sample } from '../src/index.js';
import { mainPanelPlots } from '../src/plot/main-plots.js';
import { PANEL_PLOTS, isPanelPlot, toPageSvg } from '../src/plot/svg.js';
import { connectZoom } from '../src/plot/zoom-gestures.js';
import { showZoom } from '../src/plot/zoom-view.js';
import { brief, find, part, write } from './page.js';
import type { View } from './run.js';

type Field = keyof Sample | 'speed';

const FIELDS: Record<Field, string> = {
  density: 'Density',
  temperature: 'Temperature',
  translationalTemperature: 'Translational temperature',
  internalTemperature: 'Internal temperature',
  pressure: 'Pressure',
  speed: 'Speed',
  ux: 'Velocity ux',
  uy: 'Velocity uy',
  qx: 'Heat flux qx',
  qy: 'Heat flux qy',
  pxx: 'Normal stress pxx',
  pxy: 'Shear stress pxy',
  pyy: 'Normal stress pyy',
  kinetic: 'Kinetic cells',
};
/** The examples whose point is not in the density. */
const TELLING_FIELDS = new Map<string, Field>([
  ['block', 'temperature'],
  ['cavity', 'speed'],
  ['coaxial', 'speed'],
  ['couette', 'uy'],
  ['hard-spheres', 'uy'],
  ['cylinder', 'temperature'],
  ['evaporation-weak', 'temperature'],
  ['flat-plate', 'temperature'],
  ['ghost-effect', 'temperature'],
  ['heat-transfer', 'temperature'],
  ['knudsen-pump', 'temperature'],
  ['micro-beam', 'temperature'],
  ['micro-channel', 'ux'],
  ['nozzle', 'speed'],
  ['orifice', 'speed'],
  ['sphere', 'temperature'],
  ['poiseuille', 'uy'],
  ['slit', 'speed'],
  ['squeeze-film', 'pressure'],
]);
const PROFILES: readonly Field[] = ['density', 'temperature', 'speed', 'pressure'];
const [NARROWEST, WIDEST] = [300, 820];
const WIDEST_CHARTS = 1200;
/** Of a shape or a file, whose lines are drawn anew for every frame. */
const MOST_CELLS_OUTLINED = 10_000;

const picker = find('field', HTMLSelectElement);
const chartPicker = find('chart', HTMLSelectElement);
const overlay = find('overlay', HTMLInputElement);
const streamlines = find('streamlines', HTMLInputElement);
let zoom: ReturnType<typeof connectZoom> | undefined;
/** Until the visitor picks one, the first chart that a run has is shown. */
let pickedChart = '';

/** Only the library's own SVG comes here, and that escapes a case's text. */
function draw(holder: Element, svgAt: (width: number) => string, widest = WIDEST): void {
  holder.innerHTML = svgAt(Math.max(NARROWEST, Math.min(widest, holder.clientWidth)));
}

function drawProbe({ result, probed }: View): void {
  const { model, gas } = result.summary.case;
  if (typeof probed === 'object') {
    const place = result.y.length > 0 ? `, y = ${brief(probed.y)}` : '';
    write('probe-note', `At x = ${brief(probed.x)}${place}`);
    const units = gas.species ? 'si' : 'scaled';
    draw(part('probe-plot'), (width) => toDistributionSvg(probed, { units, width }));
    return;
  }
  part('probe-plot').replaceChildren();
  write(
    'probe-note',
    model === 'euler' || model === 'navier-stokes'
      ? 'A fluid model has no distribution. Pick the hybrid or the kinetic one.'
      : (probed ??
          'Click the field, or focus it and use the arrow keys, to see how far the gas there is from equilibrium.'),
  );
}

function drawCharts({ result }: View): void {
  const plots: string[] = mainPanelPlots(result);
  part('charts').hidden = plots.length === 0;
  for (const option of chartPicker.options)
    option.hidden = option.disabled = !plots.includes(option.value);
  const plot = plots.includes(pickedChart) ? pickedChart : (plots.at(0) ?? '');
  if (chartPicker.value !== plot) chartPicker.value = plot;
  if (isPanelPlot(plot))
    draw(part('chart-plot'), (width) => toSvg(result, { plot, width }), WIDEST_CHARTS);
}

export function drawPlots(view: View): void {
  const { result } = view;
  const { steady, model } = result.summary.case;
  const isLine = result.y.length === 0;
  part('plots').hidden = false;
  part('plots').classList.toggle('line', isLine);
  part('plots').classList.toggle('steady', Boolean(steady));
  part('residual').hidden = !steady;
  part('profiles').hidden = !isLine;
  part('streamlines-label').hidden = part('zoom').hidden = isLine;
  // In the other models, every cell or none is kinetic.
  overlay.disabled = model !== 'hybrid';

  for (const option of picker.options)
    option.hidden = option.disabled = option.value !== 'speed' && !(option.value in result.fields);
  if (picker.selectedOptions[0].disabled) picker.value = 'temperature';
  const plot = picker.value as Field;
  const kinetic = overlay.checked && !overlay.disabled;
  const flow = streamlines.checked && !isLine ? 'streamlines' : undefined;
  const hasCells = !result.mesh || result.x.length <= MOST_CELLS_OUTLINED;
  draw(part('field-plot'), (width) =>
    toPageSvg(result, { plot, kinetic, flow, width }, { hasCells }),
  );
  zoom?.refresh();
  drawCharts(view);
  drawProbe(view);
  if (result.residuals.length === 0) part('residual-plot').replaceChildren();
  else draw(part('residual-plot'), (width) => toSvg(result, { plot: 'history', width }));
  if (!isLine) return;
  const others = PROFILES.filter((name) => name !== plot);
  for (const [index, holder] of [...part('profiles').children].entries())
    draw(holder, (width) => toSvg(result, { plot: others[index], kinetic, width }));
}

export function choosePlotsFor(example: string, { steady }: Case): void {
  picker.value = TELLING_FIELDS.get(example) ?? 'density';
  streamlines.checked = Boolean(steady);
  pickedChart = '';
  zoom?.reset();
}

export function connectPlots(redraw: () => void, onZoom: () => void): void {
  zoom = connectZoom(part('field-card'), (map, shown) => {
    showZoom(map, shown);
    onZoom();
  });
  chartPicker.append(
    ...Object.entries(PANEL_PLOTS).map(([name, { title }]) => new Option(title, name)),
  );
  chartPicker.onchange = () => {
    pickedChart = chartPicker.value;
    redraw();
  };
  picker.append(...Object.entries(FIELDS).map(([name, title]) => new Option(title, name)));
  picker.onchange = overlay.onchange = streamlines.onchange = redraw;
  let request = 0;
  addEventListener('resize', () => {
    cancelAnimationFrame(request);
    request = requestAnimationFrame(redraw);
  });
}
