// One HTML page that shows a run, and needs nothing but itself.
import { Document, isScalar, visit } from 'yaml';
import { withoutMeshData } from '../case/mesh-data.js';
import type { Case } from '../case/types.js';
import { escapeText } from '../output/markup.js';
import type { Result, Summary } from '../output/types.js';
import { toDistributionSvg } from '../plot/distribution.js';
import { figure } from '../plot/figure.js';
import { hasHistoryPlot, mainPanelPlots } from '../plot/main-plots.js';
import { drawSmallChart } from '../plot/panels.js';
import { unitsOf } from '../plot/quantities.js';
import { PANEL_PLOTS, toPageSvg, toSvg, type PanelPlot } from '../plot/svg.js';
import { formatNumber } from '../plot/ticks.js';
import { answerOf, describeAnswer, describeErrors, meansOf, textsOf } from './answer.js';
import { runFacts } from './figures.js';
import { PLOT_WIDTH, fieldsSection, type Frame } from './frames.js';
import { card, mapCard, paragraph, section, table } from './html.js';
import { zoomScript } from './script.js';
import { STYLE } from './style.js';

// More would only make the page heavy.
const MOST_CELLS_DRAWN = 30_000;
const CHART_WIDTH = 320;
const POLICY =
  "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

function alerts({ converged, iterations = 0, warnings }: Summary): string {
  const failure = `Not converged after ${iterations} iterations. What follows is not the steady state.`;
  return [
    converged === false ? paragraph(failure, 'failure') : '',
    ...warnings.map((warning) => paragraph(`Warning: ${warning}`, 'warning')),
  ].join('');
}

function provenance({ from, case: { steady } }: Summary): string {
  if (!from) return '';
  const { name, time, folder } = from;
  const source = [
    'a result',
    name && `of "${name}"`,
    time !== undefined && `at t = ${formatNumber(time)}`,
    folder && `in ${folder}`,
  ]
    .filter(Boolean)
    .join(' ');
  return paragraph(
    steady
      ? `The first guess was ${source}.`
      : `The run started from ${source}, in place of the case's initial state.`,
    'note',
  );
}

function answer(result: Result): string {
  const tables = answerOf(result).map(textsOf).map(table).join('');
  const errors = paragraph(describeErrors(result.summary), 'note');
  return tables
    ? section(
        'Answer',
        `<div class="tables">${tables}</div>` + paragraph(describeAnswer(result), 'note') + errors,
        'answer',
      )
    : section('Accuracy', errors);
}

/** Each chart is a picture of its own, so that a narrow page can stack them. */
function panels(result: Result, plot: PanelPlot): string {
  if (!mainPanelPlots(result).includes(plot)) return '';
  const cards = PANEL_PLOTS[plot].panelsOf(result).map(({ heading, charts }) => {
    const pictures = charts.map((chart) =>
      figure(`${heading}: ${chart.y.name}`, CHART_WIDTH, drawSmallChart(chart, CHART_WIDTH)),
    );
    return card(heading, `<div class="charts">${pictures.join('')}</div>`, 'panel');
  });
  return `<div class="panels">${cards.join('')}</div>`;
}

function fields(result: Result, frames: readonly Frame[]): string {
  const hint =
    'Zoom with the wheel, two fingers, or + and −. Drag or use the arrow keys to move, and double-click to reset.';
  return fieldsSection(result, frames) + (result.y.length > 0 ? paragraph(hint, 'note hint') : '');
}

function boundaries(result: Result): string {
  if (result.loads.length === 0) return '';
  const note = `Means per unit area. Fluxes count out of the gas, and shear ${result.mesh ? 'the way that keeps the gas on the left' : 'along +x or +y, or round a body with the gas on the left'}.`;
  return (
    paragraph(note, 'note') +
    meansOf(result).map(textsOf).map(table).join('') +
    panels(result, 'loads')
  );
}

function mesh(result: Result): string {
  if (!result.mesh || result.x.length > MOST_CELLS_DRAWN) return '';
  return mapCard(
    'Cells and boundaries',
    toPageSvg(result, { plot: 'mesh', width: PLOT_WIDTH }, { hasCells: true }),
  );
}

function distributions(result: Result): string {
  const units = unitsOf(result);
  const cards = result.distributions.map((distribution) => {
    const place = (result.y.length > 0 ? (['x', 'y'] as const) : (['x'] as const))
      .map((axis) => `${axis} = ${formatNumber(distribution[axis])}${units === 'si' ? ' m' : ''}`)
      .join(', ');
    return distribution.vy.length > 0
      ? card(`At ${place}`, toDistributionSvg(distribution, { units }), 'wide')
      : card(`At ${place}`, toDistributionSvg(distribution, { units, width: PLOT_WIDTH }));
  });
  return cards.length > 0 ? `<div class="plots">${cards.join('')}</div>` : '';
}

function history(result: Result): string {
  if (!hasHistoryPlot(result)) return '';
  const svg = toSvg(result, { plot: 'history', width: PLOT_WIDTH });
  if (result.residuals.length > 0)
    return section('Convergence', card('Residual of the iteration', svg));
  const note =
    'The totals also change by what crosses the boundaries, and by the work of a force. Momentum is relative to √(mass × energy).';
  return section('Conservation', paragraph(note, 'note') + card('Totals in the gas', svg));
}

export function caseText(input: Case): string {
  const document = new Document(
    withoutMeshData(input),
    (_: unknown, value: unknown) => (typeof value === 'function' ? '(a function)' : value),
    { aliasDuplicateObjects: false },
  );
  visit(document, {
    Seq(_, list) {
      list.flow = list.items.every(isScalar);
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

function caseListing(summary: Summary): string {
  return `${paragraph('With every default filled in.', 'note')}<pre>${escapeText(caseText(summary.case))}</pre>`;
}

/** The text of `report.html`. Frames at other times than the result's give it a time slider. */
export function toReport(result: Result, frames: readonly Frame[] = []): string {
  const { summary } = result;
  const { name = 'Unnamed case', description } = summary.case;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${escapeText(name)} · knudsen</title>
<style>${STYLE}</style>
</head>
<body>
<main>
<p class="brand">knudsen report</p>
<h1>${escapeText(name)}</h1>
${description ? paragraph(description, 'description') : ''}
${provenance(summary)}${alerts(summary)}
${answer(result)}
${section('Fields', fields(result, frames), 'maps')}
${(['series', 'probes', 'sections'] as const).map((plot) => section(PANEL_PLOTS[plot].title, panels(result, plot))).join('')}
${section('Boundaries', boundaries(result))}
${section('Run', runFacts(result))}
${section('Mesh', mesh(result), 'mesh')}
${section('Velocity distributions', distributions(result))}
${history(result)}
${section('Case', caseListing(summary))}
</main>
${result.y.length > 0 ? zoomScript() : ''}
</body>
</html>
`;
}
