// frc's commands that have no like among the peers: one thread, Arrow input, estimates and sorting.
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { checkPacked, haveSameBytes } from '../../dist/bench/vs-all/checks.js';
import { frcCommand } from '../../dist/bench/vs-all/command.js';
import { frcFile } from '../../dist/bench/vs-all/contenders/frc.js';
import { Job, takeTurns } from '../../dist/bench/vs-all/turns.js';
import { USUAL_PROCESS_SECONDS, writeAfresh } from '../../dist/bench/vs-all/whole-runs.js';

/** Each has a name, a command, the file that it writes, and a check of that. */
function commandsFor(trial, sort) {
  const { folder, input, reference } = trial;
  const writing = (file, ...args) => ({ command: frcCommand(...args, '-qo', file), file });
  const equals = (model) => (file) => haveSameBytes(folder, file, model);
  const hasTheRows = (file) => checkPacked(trial, file).then(() => true);
  const read = (file) => readFileSync(join(folder, file));
  const sizeInJson = (file) => JSON.parse(read(file)).bytes;
  const commands = [
    {
      name: 'frc compress -T 1',
      ...writing('one.frpage', 'compress', input, '-T', '1'),
      check: equals(frcFile('default')),
    },
    { name: 'frc compress table.arrow', ...writing('arrow.frpage', 'compress', 'table.arrow'), check: hasTheRows },
    {
      name: 'frc estimate',
      command: { ...frcCommand('estimate', input, '--json'), stdout: 'estimate.json' },
      file: 'estimate.json',
      check: (file) => sizeInJson(file) > 0,
      size: sizeInJson,
    },
  ];
  if (!sort) return commands;
  return [
    ...commands,
    {
      name: `sort -t, -k${sort.fields} | gzip -6`,
      command: {
        argv: ['sh', '-c', 'LC_ALL=C sort -t, -k"$1" "$2" | gzip -6', 'sh', sort.fields, input],
        stdout: 'sorted.gz',
      },
      file: 'sorted.gz',
      check: (file) => gunzipSync(read(file)).length === reference.originalBytes,
    },
    // The next command checks this one's file.
    { name: `frc compress --key ${sort.key}`, ...writing('sorted.frpage', 'compress', input, '--key', sort.key) },
    {
      name: 'frc decompress sorted.frpage',
      ...writing('unsorted.csv', 'decompress', 'sorted.frpage'),
      check: equals(input),
    },
  ];
}

/** The trial's folder must hold the file of frc's default level. */
export async function timeOtherCommands(trial, sort, runs) {
  await trial.run(frcCommand('extract', frcFile('default'), '-o', 'table.arrow'));
  const commands = commandsFor(trial, sort);
  const jobs = commands.map(
    ({ name, command, file, check }) =>
      new Job(async () => {
        const sample = await writeAfresh(trial, command, file);
        if (check && !(await check(file))) throw new Error(`${name} gave a wrong result`);
        return sample;
      }),
  );
  await takeTurns(jobs, runs, USUAL_PROCESS_SECONDS);
  return commands.map(({ name, file, size }, at) => ({
    name,
    timing: jobs[at].timing,
    bytes: size ? size(file) : statSync(join(trial.folder, file)).size,
  }));
}
