// The state on show, as files.
import { toCsv, toReport, toVtk, type Result } from '../src/index.js';
import { READING_TABLES } from '../src/output/reading-tables.js';
import { button } from './page.js';

interface Format {
  id: string;
  ending: string;
  type: string;
  contentOf: (result: Result) => string | Uint8Array;
  /** For a file that only some runs have. */
  exists?: (result: Result) => boolean;
}

const FORMATS: readonly Format[] = [
  { id: 'csv', ending: '.csv', type: 'text/csv', contentOf: toCsv },
  ...READING_TABLES.map(({ name, ...table }) => ({
    id: `${name}-csv`,
    ending: `-${name}.csv`,
    type: 'text/csv',
    ...table,
  })),
  { id: 'vtk', ending: '.vtu', type: 'application/octet-stream', contentOf: toVtk },
  { id: 'report', ending: '.html', type: 'text/html', contentOf: toReport },
];
/** Some browsers read the file only after the visitor has chosen where it goes. */
const KEEP_MILLISECONDS = 60_000;

export function offerDownloads(result: Result | undefined): void {
  for (const { id, exists } of FORMATS) {
    button(id).disabled = !result;
    if (exists && result) button(id).hidden = !exists(result);
  }
}

export function connectDownloads(shown: () => Result | undefined): void {
  for (const { id, ending, type, contentOf } of FORMATS) {
    button(id).onclick = () => {
      const result = shown();
      if (!result) return;
      const stem = (result.summary.case.name ?? '').match(/\w+/g)?.join('-').slice(0, 60) ?? 'case';
      const href = URL.createObjectURL(new Blob([contentOf(result) as BlobPart], { type }));
      Object.assign(document.createElement('a'), {
        href,
        download: stem + ending,
      }).click();
      setTimeout(() => {
        URL.revokeObjectURL(href);
      }, KEEP_MILLISECONDS);
    };
  }
}
