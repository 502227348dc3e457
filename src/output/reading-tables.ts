// The tables that only some runs have, for the command and the playground alike.
import { toLoadsCsv, toProbesCsv, toSectionsCsv } from './csv.js';
import type { Result } from './types.js';

interface ReadingTable {
  /** Of its file, without `.csv`. */
  name: string;
  contentOf: (result: Result) => string;
  exists: (result: Result) => boolean;
}

const hasAny = (named: object): boolean => Object.keys(named).length > 0;

export const READING_TABLES: readonly ReadingTable[] = [
  {
    name: 'loads',
    contentOf: toLoadsCsv,
    exists: ({ summary, loads }) =>
      !summary.case.steady && (loads.length > 0 || hasAny(summary.sections)),
  },
  { name: 'probes', contentOf: toProbesCsv, exists: ({ summary }) => hasAny(summary.probes) },
  { name: 'sections', contentOf: toSectionsCsv, exists: ({ summary }) => hasAny(summary.sections) },
];
