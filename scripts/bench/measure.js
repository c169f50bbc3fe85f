// Measures one table and saves the result: node measure.js NAME RUNS
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describeMachine } from '../../dist/bench/machine.js';
import { FINDERS, runTrial } from '../../dist/bench/vs-all/compare.js';
import { withTrial } from '../../dist/bench/vs-all/trial.js';
import { endCleanly } from '../../dist/cli/shutdown.js';
import { resultPath, tablePath } from './cache.js';
import { timeOtherCommands } from './other-commands.js';
import { findPythonPeers } from './python-peers.js';
import { TABLES } from './tables.js';

/** No target rests on the other commands. */
const MAX_OTHER_RUNS = 2;

const [name, runs] = [process.argv[2], Number(process.argv[3])];
const { large, sort } = TABLES[name];
endCleanly();

const result = await withTrial(tablePath(name), async (trial) => ({
  name,
  large,
  machine: { ...describeMachine(), platform: process.platform },
  vsAll: await runTrial(trial, [...FINDERS, findPythonPeers], runs),
  commands: large ? await timeOtherCommands(trial, sort, Math.min(runs, MAX_OTHER_RUNS)) : [],
}));
for (const { name, reason } of result.vsAll.leftOut) console.error(`Left out: ${name}, ${reason}`);
mkdirSync(dirname(resultPath(name)), { recursive: true });
writeFileSync(resultPath(name), `${JSON.stringify(result, null, 2)}\n`);
