// The state on show, as files.
import { toCsv, toReport, toVtk, type Result } from '../src/index.js';
import { button } from './page.js';

const FORMATS = [
  { id: 'csv', extension: 'csv', type: 'text/csv', contentOf: toCsv },
  { id: 'vtk', extension: 'vtu', type: 'application/octet-stream', contentOf: toVtk },
  { id: 'report', extension: 'html', type: 'text/html', contentOf: toReport },
];
/** Some browsers read the file only after the visitor has chosen where it goes. */
const KEEP_MILLISECONDS = 60_000;

export function connectDownloads(shown: () => Result | undefined): void {
  for (const { id, extension, type, contentOf } of FORMATS) {
    button(id).onclick = () => {
      const result = shown();
      if (!result) return;
      const stem = (result.summary.case.name ?? '').match(/\w+/g)?.join('-').slice(0, 60) ?? 'case';
      const href = URL.createObjectURL(new Blob([contentOf(result) as BlobPart], { type }));
      Object.assign(document.createElement('a'), {
        href,
        download: `${stem}.${extension}`,
      }).click();
      setTimeout(() => {
        URL.revokeObjectURL(href);
      }, KEEP_MILLISECONDS);
    };
  }
}
