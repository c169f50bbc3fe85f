// Times frc beside its peers, as whole processes: node scripts/time-commands.js TABLE.csv [--xz] [--sort 4,5]
// With --restore it times only the plain restoring.
// It needs gzip, GNU time and, for those flags, xz and sort. --sort takes neighbouring fields, counted from 1.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { open } from '../dist/index.js';
import { withTemporaryFolder } from '../dist/store/temporary-folder.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    xz: { type: 'boolean' },
    restore: { type: 'boolean' },
    sort: { type: 'string' },
    runs: { type: 'string', default: '5' },
  },
});
const env = {
  ...process.env,
  LC_ALL: 'C',
  TABLE: resolve(positionals[0]),
  FRC: fileURLToPath(new URL('../bin/frc.js', import.meta.url)),
  FIELDS: flags.sort,
};

/** Each has a name, a command, the file that it writes, and whether that must equal the table. */
const ALL_COMMANDS = [
  ['gzip -6', 'gzip -6 <"$TABLE" >t.gz', 't.gz'],
  ['frc compress', 'node "$FRC" compress "$TABLE" -qo t.frpage', 't.frpage'],
  ['frc compress -T 1', 'node "$FRC" compress "$TABLE" -T 1 -qo one.frpage', 'one.frpage', 't.frpage'],
  ['frc compress --fast', 'node "$FRC" compress "$TABLE" --fast -qo fast.frpage', 'fast.frpage'],
  ['frc compress --best', 'node "$FRC" compress "$TABLE" --best -qo best.frpage', 'best.frpage'],
  ['frc estimate', 'node "$FRC" estimate "$TABLE" >estimate.txt', 'estimate.txt'],
  ['gzip -d', 'gzip -d <t.gz >out.csv', 'out.csv', env.TABLE],
  ['frc decompress', 'node "$FRC" decompress t.frpage -qo out.csv', 'out.csv', env.TABLE],
  ['frc decompress, from --best', 'node "$FRC" decompress best.frpage -qo out.csv', 'out.csv', env.TABLE],
  ['frc extract, as Arrow', 'node "$FRC" extract t.frpage -o t.arrow', 't.arrow'],
  ['frc compress, from Arrow', 'node "$FRC" compress t.arrow -qo arrow.frpage', 'arrow.frpage'],
  ...(flags.xz ? [['xz -6 -T2', 'xz -6 -T2 <"$TABLE" >t.xz', 't.xz']] : []),
  ...(flags.sort
    ? [
        [`sort -t, -k${flags.sort} \\| gzip -6`, 'sort -t, -k"$FIELDS" "$TABLE" | gzip -6 >sorted.gz', 'sorted.gz'],
        ['frc compress --key', 'node "$FRC" compress "$TABLE" --key "$KEY" -qo sorted.frpage', 'sorted.frpage'],
        ['frc decompress, from --key', 'node "$FRC" decompress sorted.frpage -qo out.csv', 'out.csv', env.TABLE],
      ]
    : []),
];

const RESTORING = ['gzip -d', 'frc decompress'];
const COMMANDS = flags.restore ? ALL_COMMANDS.filter(([name]) => RESTORING.includes(name)) : ALL_COMMANDS;

function shell(cwd, ...command) {
  const result = spawnSync(command[0], command.slice(1), { cwd, env, encoding: 'utf8' });
  if (result.status !== 0) throw new Error(`${command.join(' ')} failed: ${result.stderr ?? result.error}`);
  return result.stderr;
}

async function keyOf(packed) {
  const [first, last] = flags.sort.split(',').map(Number);
  const table = await open(packed);
  await table.close();
  return table.columns.slice(first - 1, last).map(({ name }) => name);
}

await withTemporaryFolder(async (folder) => {
  if (flags.restore) for (const [, command] of ALL_COMMANDS.slice(0, 2)) shell(folder, 'sh', '-c', command);
  const results = COMMANDS.map(() => ({ seconds: [], peak: 0, bytes: 0 }));
  for (let run = 0; run < Number(flags.runs); run++) {
    for (const [at, [, command, output, twin]] of COMMANDS.entries()) {
      // xz takes so long that one run settles it.
      if (run > 0 && command.startsWith('xz')) continue;
      if (command.includes('$KEY')) env.KEY ??= (await keyOf(join(folder, 't.frpage'))).join(',');
      shell(folder, 'rm', '-f', output);
      const started = performance.now();
      const peak = Number(shell(folder, 'time', '-f', '%M', 'sh', '-c', command)) / 1024;
      results[at].seconds.push((performance.now() - started) / 1000);
      Object.assign(results[at], {
        peak: Math.max(results[at].peak, peak),
        bytes: statSync(join(folder, output)).size,
      });
      if (twin) shell(folder, 'cmp', output, twin);
    }
  }
  console.log('| Command | Median, s | Range, s | Peak, MiB | Bytes |\n| --- | --: | --: | --: | --: |');
  for (const [at, { seconds, peak, bytes }] of results.entries()) {
    const sorted = seconds.sort((a, b) => a - b).map((time) => time.toFixed(2));
    const cells = [
      sorted[sorted.length >> 1],
      `${sorted[0]}–${sorted.at(-1)}`,
      peak.toFixed(0),
      bytes.toLocaleString('en'),
    ];
    console.log(`| \`${COMMANDS[at][0]}\` | ${cells.join(' | ')} |`);
  }
});
