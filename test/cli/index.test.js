import { spawnSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { times } from '../support/random.js';
import { packedWorkspace } from './workspace.js';

const TEXT = `id,city\n${times(4000, (row) => `${(row * 7) % 4001},c${row % 5}\n`).join('')}`;
const statsOf = ({ err }) => JSON.parse(err.trim().split('\n').at(-1));

test('an index is created, listed, used and dropped', () => {
  const { frc, ok, fails } = packedWorkspace(TEXT);
  expect(frc('index create t.frpage --key city').err).toMatch(
    /created the index city_btree, .* because .* has 5 distinct/,
  );
  const created = JSON.parse(ok('index create t.frpage --key id --kind btree --name by_id --json'));
  expect(created).toEqual({ name: 'by_id', kind: 'btree', key: ['id'], bytes: expect.any(Number) });
  expect(ok('index list t.frpage')).toMatch(/city_btree +btree .* city\nby_id +btree .* id/);
  expect(JSON.parse(ok('info t.frpage --json')).indexes[1]).toEqual(created);

  const got = frc('get t.frpage --key id=21 --stats');
  expect([got.out, statsOf(got)]).toMatchObject(['21,c3\n', { index: 'by_id', pagesRead: 1 }]);
  const found = frc(['extract', 't.frpage', '--where', "city = 'c1' and id < 9", '--stats']);
  expect(found.out).toBe(`id,city\n${TEXT.match(/^[0-8],c1\n/gm).join('')}`);
  expect(statsOf(found).index).toBe('by_id, city_btree');
  expect(fails(1, 'get t.frpage --key id=9999')).toContain('no row has id=9999');

  ok('index drop t.frpage by_id');
  expect(JSON.parse(ok('index list t.frpage --json')).indexes).toHaveLength(1);
  expect(statsOf(frc('get t.frpage --key id=21 --stats')).index).toBeUndefined();
  ok('verify t.frpage');
  expect(ok('extract t.frpage')).toBe(TEXT);
});

test('bad input is refused in one line', () => {
  const { fails } = packedWorkspace();
  expect(fails(1, 'index create t.frpage --key nope')).toContain('"nope"');
  expect(fails(2, 'index create t.frpage --key name --kind bitsliced')).toContain('cannot hold the text');
  expect(fails(2, 'index create t.frpage --key id --references parts')).toContain('a file and a column');
  expect(fails(1, 'index create t.frpage --key id --references no.frpage:id')).toContain('no.frpage');
  expect(fails(1, 'index create t.csv --key id')).toContain('not a .frpage file');
  expect(fails(2, 'index create - --key id')).toContain('standard input');
  expect(fails(1, 'index drop t.frpage --name x')).toContain('it has none');
  expect(fails(2, 'index drop t.frpage')).toContain('name one index');
});

test('a join index is set aside with a warning when its dimension has changed', () => {
  const { frc, ok, path } = packedWorkspace(TEXT);
  const makeCities = (numbers) => {
    writeFileSync(path('cities.csv'), `name,size\n${numbers.map((number) => `c${number},${number}\n`).join('')}`);
    ok('compress -f cities.csv');
  };
  makeCities([0, 1, 2, 3, 4]);
  ok('index create t.frpage --key city --references cities.frpage:name');
  const before = frc('get t.frpage --key city=c2 --stats');
  expect(statsOf(before).index).toBe('city_join');
  makeCities([4, 3, 2, 1, 0]);
  const after = frc('get t.frpage --key city=c2 --stats');
  expect([after.out, statsOf(after).index]).toEqual([before.out, undefined]);
  expect(after.err).toContain('the index "city_join" is set aside: cities.frpage has changed');
});

test('a build that is killed leaves the table as it was, and the next one succeeds', () => {
  const { ok, path } = packedWorkspace(TEXT);
  const { length } = readFileSync(path('t.frpage'));
  const dying = `import { Appender } from '${new URL('../../dist/store/appender.js', import.meta.url)}';
    Appender.prototype.commit = () => process.kill(process.pid, 'SIGKILL');`;
  const command = ['index', 'create', path('t.frpage'), '--key', 'id'];
  const { status } = spawnSync(process.execPath, [
    '--import',
    `data:text/javascript,${encodeURIComponent(dying)}`,
    // The bundle has its own copy of the class.
    fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url)),
    ...command,
  ]);
  expect(status).not.toBe(0);
  expect(statSync(path('t.frpage')).size).toBeGreaterThan(length);
  expect(JSON.parse(ok('info t.frpage --json'))).toMatchObject({ bytes: length, indexes: [] });
  expect(ok('extract t.frpage')).toBe(TEXT);
  ok('verify t.frpage');
  ok(command);
  ok('verify t.frpage');
});
