// `knudsen scan`, once the ranks have found that they were given the same one.
import { casesOf } from '../src/run/scan-rules.js';
import { agreeOn, agreeOnFolder, onAllOrNone } from './agreement.js';
import { Folder, defaultFolder } from './folder.js';
import { openCase } from './load.js';
import { onEveryRank } from './ranks.js';
import { scanCase } from './scan.js';
import { loadStart } from './start.js';
import { readVariation } from './vary.js';

export const agreeAndScan: typeof scanCase = (source, flags) =>
  onEveryRank(async (mpi) => {
    if (mpi) {
      agreeOn(mpi, { 'the command': 'scan' });
      const { variation, cases, start } = await onAllOrNone(mpi, async () => {
        const variation = readVariation(flags.vary);
        const caseWith = await openCase(source, flags.set);
        return {
          variation,
          cases: await casesOf(variation, (value) => caseWith({ key: variation.key, value })),
          start: flags.from === undefined ? undefined : await loadStart(flags.from),
        };
      });
      agreeOn(mpi, { '--vary': variation, '--from': start });
      for (const input of cases) agreeOn(mpi, { ...input });
      await agreeOnFolder(mpi, new Folder(flags.out ?? `${defaultFolder(cases[0].name)}-scan`));
    }
    await scanCase(source, flags);
  }, flags);
