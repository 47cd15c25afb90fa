import type { ConfigLookup, Thresholds } from '../config/config';
import { CONFIG_FILE } from '../config/load';
import type { Notice } from '../findings/finding';
import { cached } from '../source/cached';
import { joinPath } from '../source/paths';
import { Detector } from './detector';
import type { Evidence } from './evidence';
import { readLog } from './log-reader';
import { logsIn, readManifest } from './run-folder';
import { resolveIn } from './sites';
import { Tally } from './tally';

/** Reads the logs of one or more runs as one. They may have been made in another checkout than `root`. */
export async function analyseRuns(
  folders: string[],
  root: string,
  configFor: ConfigLookup,
): Promise<Evidence> {
  const tally = new Tally();
  const thresholds = new Map<string | undefined, Thresholds>();
  const detector = new Detector(({ frames: [frame] }) =>
    cached(thresholds, frame?.file, () => configFor(frame?.file ?? joinPath(root, CONFIG_FILE)).thresholds),
  );
  const lineHashes = new Map<string, string[]>();
  const notices: Notice[] = [];
  for (const folder of folders) {
    for (const [file, hashes] of Object.entries(readManifest(folder)?.lineHashes ?? {}))
      lineHashes.set(resolveIn(root, file), hashes.split(' '));
    for (const log of logsIn(folder)) {
      const found = await readLog(log, root, {
        test: (test) => tally.addTest(test),
        query(query) {
          tally.add(query);
          detector.add(query);
        },
        violation: (violation, query) => detector.addViolation(violation, query),
      });
      notices.push(...found);
      detector.endLog();
    }
  }
  return {
    summary: { queries: tally.queries, groups: tally.groups(), tests: tally.tests, lineHashes },
    loops: detector.loops.list(),
    duplicates: detector.duplicates.list(),
    violations: detector.violations.list(),
    notices,
  };
}
