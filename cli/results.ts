// The files of a run.
import { readFileSync } from 'node:fs';
import { meshBytesOf } from '../src/case/mesh-data.js';
import { nextOutputTime } from '../src/case/output-times.js';
import { toBoundariesCsv, toNpz, toPvd, toReport, type Case, type Result } from '../src/index.js';
import { csvPieces, toDistributionsCsv, toResidualsCsv } from '../src/output/csv.js';
import { mapFields } from '../src/output/fields.js';
import { READING_TABLES } from '../src/output/reading-tables.js';
import { vtkPieces } from '../src/output/vtk.js';
import { mainPlots } from '../src/plot/main-plots.js';
import { caseText } from '../src/report/report.js';
import { REFINED_CASE, REFINED_MESH, type Folder } from './folder.js';
import { saveStart } from './start.js';

// More than a report shows.
const MOST_FRAMES = 200;

const stemOf = (index: number): string => `fields-${String(index).padStart(4, '0')}`;

export class ResultFiles {
  private readonly times: number[] = [];

  /** A run that goes on from a time has its earlier outputs in the folder already. */
  constructor(
    private readonly folder: Folder,
    { output }: Case,
    reached = -1,
  ) {
    for (
      let time = nextOutputTime(output, -1);
      time <= reached;
      time = nextOutputTime(output, time)
    )
      this.times.push(time);
  }

  /** Whether a file is one of those earlier outputs. */
  includes(name: string): boolean {
    return Number(/^fields-(\d+)/.exec(name)?.[1]) < this.times.length;
  }

  private writeFields(stem: string, result: Result): void {
    this.folder.writePieces(`${stem}.csv`, csvPieces(result));
    this.folder.writePieces(`${stem}.vtu`, vtkPieces(result));
    this.folder.write(`${stem}.npz`, toNpz(result));
  }

  private get series(): { time: number; file: string }[] {
    return this.times.map((time, index) => ({ time, file: `${stemOf(index)}.vtu` }));
  }

  /** Without its goal, so that it runs once, as it is. */
  addCase(input: Case): void {
    const { data } = input.mesh;
    if (data) this.folder.write(REFINED_MESH, meshBytesOf(data));
    this.folder.write(
      REFINED_CASE,
      caseText({
        ...input,
        mesh: { ...input.mesh, file: data && REFINED_MESH },
        accuracy: 'estimate',
      }),
    );
  }

  addOutput(result: Result): void {
    // A run that `accuracy` has refined gives its outputs again.
    if (result.summary.time <= (this.times.at(-1) ?? -1)) this.times.length = 0;
    this.writeFields(stemOf(this.times.length), result);
    this.times.push(result.summary.time);
    this.folder.write('fields.pvd', toPvd(this.series));
  }

  /** Read back, so that the report has the outputs from before a resume too. One that has gone is left out. */
  private readFrame(index: number, { solid, summary }: Result) {
    let lines: string[];
    try {
      lines = readFileSync(this.folder.file(`${stemOf(index)}.csv`), 'utf8')
        .trim()
        .split('\n');
    } catch {
      return [];
    }
    const [header, ...rows] = lines.map((line) => line.split(','));
    const column = (name: string): Float64Array => {
      let row = 0;
      const at = header.indexOf(name);
      return Float64Array.from(solid, (isSolid) => (isSolid ? 0 : Number(rows.at(row++)?.[at])));
    };
    return [
      {
        time: this.times[index],
        fields: mapFields(summary.case.gas, column),
      },
    ];
  }

  /** The summary comes last, so a folder that has it has everything. */
  finish(result: Result, more: object): void {
    const { folder, times } = this;
    const { summary, loads, residuals, distributions } = result;
    const isInSeries = times.at(-1) === summary.time;
    this.writeFields('fields', result);
    folder.write(
      'fields.pvd',
      toPvd([...this.series, ...(isInSeries ? [] : [{ time: summary.time, file: 'fields.vtu' }])]),
    );
    if (loads.length > 0) folder.write('boundaries.csv', toBoundariesCsv(result));
    for (const { name, contentOf, exists } of READING_TABLES)
      if (exists(result)) folder.write(`${name}.csv`, contentOf(result));
    saveStart(folder, result);
    if (residuals.length > 0) folder.write('residuals.csv', toResidualsCsv(result));
    if (distributions.length > 0) folder.write('distributions.csv', toDistributionsCsv(result));
    for (const [name, picture] of Object.entries(mainPlots(result)))
      folder.write(`plot-${name}`, picture);
    const earlier = [...times.keys()]
      .slice(0, isInSeries ? -1 : undefined)
      .filter((index) => index % Math.ceil(times.length / MOST_FRAMES) === 0);
    folder.write(
      'report.html',
      toReport(
        result,
        earlier.flatMap((index) => this.readFrame(index, result)),
      ),
    );
    const outputs = times.map((time, index) => ({ time, file: `${stemOf(index)}.csv` }));
    folder.write('summary.json', `${JSON.stringify({ ...summary, outputs, ...more }, null, 2)}\n`);
  }
}
