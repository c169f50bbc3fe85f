// The field names of every --json report and --stats line, from runs that between them draw out the optional ones.
import { once } from 'node:events';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { compareStrategies } from '../../dist/bench/queries.js';
import { buildProgram } from '../../dist/cli/program.js';
import { commandsUnder, nameOf } from '../../scripts/reference/page.js';
import { workspace } from '../cli/workspace.js';
import { serve } from '../remote/server.js';
import { csvOf } from '../support/files.js';
import { seeded, times } from '../support/random.js';

const random = seeded(1);
const TABLES = {
  't.csv': csvOf({
    id: times(1500, (row) => row),
    x: times(1500, () => random.below(999)),
    city: times(1500, () => random.pick(['Oslo', 'Lima', 'Pune'])),
  }),
  'd.csv': 'city,zone\nOslo,1\nLima,2\nPune,3\n',
  'more.csv': 'id,x,city\n1500,1,Oslo\n',
};
/** These are null where SQLite is not installed, so what they hold is left to the tests of their suites. */
const NEEDS_A_PEER = 'sqlite';

function fieldsOf(value, path = '') {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${path}[]`));
  if (value === null || typeof value !== 'object') return [];
  return Object.entries(value).flatMap(([name, member]) => {
    const field = `${path}.${name}`;
    return [field, ...(name === NEEDS_A_PEER ? [] : fieldsOf(member, field))];
  });
}

/** Runs commands in one folder, and gathers the fields of their reports under each one's title. */
function recorder() {
  const space = workspace(TABLES);
  const reports = {};
  const add = (title, report) => {
    reports[title] = [...(reports[title] ?? []), ...fieldsOf(report)];
  };
  async function record(title, rest) {
    const child = space.start([...title.split(' '), ...(Array.isArray(rest) ? rest : rest.split(' '))]);
    const [out, err] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
    const line = (title.includes('--stats') ? err : out).trimEnd().split('\n').at(-1);
    expect(line, `${title}: ${err}`).toMatch(/^\{/);
    add(title, JSON.parse(line));
  }
  const describe = ([title, fields]) => `${[`frc ${title}`, ...new Set(fields.sort())].join('\n  ')}\n`;
  return { ...space, add, record, listing: () => Object.entries(reports).map(describe).sort().join('\n') };
}

test('the reports on files have the recorded fields', async () => {
  const { record, listing, ok, path } = recorder();
  await record('compress --json', 't.csv --page-size 1K');
  await record('compress --json', 't.csv --part-size 8K -o parts.frpage');
  await record('decompress --json', 't.frpage -o copy.csv');
  await record('estimate --json', 't.csv');
  await record('estimate --index --json', 't.csv');
  await record('append --json', 't.frpage more.csv');
  await record('update --json', 't.frpage --set x=2 --where id=1');
  await record('delete --json', 't.frpage --where id=2');
  await record('vacuum --json', 't.frpage');

  ok('compress d.csv');
  await record('index create --json', 't.frpage --key id');
  await record('index create --json', 't.frpage --key city --references d.frpage:city --name place');
  const { link } = await serve({ 't.frpage': readFileSync(path('t.frpage')) });
  for (const input of [link(), 'parts.frpage']) {
    await record('extract --stats', `${input} --where id=5`);
    await record('get --stats', `${input} --key id=5`);
    await record('query --stats', ['select x from t where id = 5', `t=${input}`]);
  }

  rmSync(path('d.frpage'));
  await record('index list --json', 't.frpage');
  await record('info --json', 'parts.frpage --pages');
  await record('info --json', 't.frpage');
  const [{ offset }] = JSON.parse(ok('info t.frpage --pages --json')).pageList;
  writeFileSync(path('damaged.frpage'), readFileSync(path('t.frpage')).fill(0, offset + 20, offset + 40));
  await record('verify --json', 'damaged.frpage');
  await record('repair --json', 'damaged.frpage -o saved.frpage');
  await record('index drop --json', 't.frpage place');
  await expect(listing()).toMatchFileSnapshot('snapshots/reports.txt');

  const titles = commandsUnder(await buildProgram([])).flatMap((command) =>
    command.options.filter(({ long }) => /^--(json|stats)$/.test(long)).map(({ long }) => `${nameOf(command)} ${long}`),
  );
  // The fields of a row are its table's columns, and bench comes below.
  expect(titles.filter((title) => !listing().includes(`${title}\n`))).toEqual(['frc get --json', 'frc bench --json']);
});

test('the reports of bench have the recorded fields', async () => {
  const { add, ok, record, listing } = recorder();
  await record('bench --json', '--vs-gzip --codecs --text --updates t.csv');
  await record('bench --json', '--orders --indexes t.csv --key id,x');
  // With no PATH, the fields do not depend on what is installed.
  add('bench --json', JSON.parse(ok('bench --vs-all --runs 1 --json d.csv', { env: { PATH: '' } })));
  // The whole suite takes a minute.
  add('bench --json', { queries: await compareStrategies(undefined, { NAME: 'select count(*) from nation' }) });
  await expect(listing()).toMatchFileSnapshot('snapshots/bench-reports.txt');
});
