import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FRC, packedWorkspace, SAMPLE } from './workspace.js';

test('append, update, delete and vacuum change a file, and say what they did', () => {
  const { frc, ok, path } = packedWorkspace();
  writeFileSync(path('more.csv'), 'id,name,price\n4,Di,1.00\n');
  expect(frc('append t.frpage more.csv -', { input: '5,Ed,2\n' }).err).toBe(
    "note: t.frpage: values got their column's spelling in row 0 of standard input\nt.frpage: appended 2 rows\n",
  );
  const set = ['--set', 'name=Ng, Bo,price=7', '--set', 'id=20'];
  expect(JSON.parse(ok(['update', 't.frpage', ...set, '--where', 'price is null', '--json']))).toEqual({ rows: 1 });
  expect(frc('delete t.frpage --where id=3 -q')).toMatchObject({ status: 0, err: '' });
  ok('update t.frpage --set price= --where id=1');
  const { bytesBefore, bytes } = JSON.parse(ok('vacuum t.frpage -T 0 --json'));
  expect(bytes).toBeLessThan(bytesBefore);
  expect(ok('extract t.frpage')).toBe('id,name,price\n1,"Lee, Ann",\n20,"Ng, Bo",7.00\n4,Di,1.00\n5,Ed,2.00\n');
  ok('verify t.frpage');
});

test('a value in double quotes may hold what looks like another column', () => {
  const { ok } = packedWorkspace();
  ok('update t.frpage --set name="/find?a=1,id=2" --where id=2');
  expect(ok('get t.frpage --row 1')).toBe('2,"/find?a=1,id=2",\n');
});

test('a wrong change is named, and changes nothing', () => {
  const { fails, path } = packedWorkspace();
  const before = readFileSync(path('t.frpage'));
  writeFileSync(path('bad.csv'), 'id,name,price\n4,Di,1.00\n5,Ed,cheap\n');
  expect(fails(1, 'append t.frpage t.csv bad.csv')).toMatch(
    /t.frpage: row 1 of bad.csv, column "price": "cheap" is not a decimal/,
  );
  expect(fails(1, 'append t.frpage none.csv')).toMatch(/^frc: none.csv: no such file/);
  expect(fails(1, 'append t.csv t.csv')).toMatch(/t.csv: it is not a .frpage file/);
  expect(fails(2, 'update t.frpage --set price=1')).toMatch(/--where SQL, or --all/);
  expect(fails(2, 'delete t.frpage')).toMatch(/--where SQL, or --all/);
  expect(fails(2, 'delete t.frpage --all --where id=1')).toMatch(/cannot be used with/);
  expect(fails(2, 'update t.frpage --set price --all')).toMatch(/--set takes names and values/);
  expect(fails(2, 'update t.frpage --set id=1 --set id=2 --all')).toMatch(/names "id" twice/);
  expect(fails(1, 'update t.frpage --set prize=1 --all')).toMatch(/did you mean "price"/);
  expect(fails(1, 'update t.frpage --set name=Al,prize=1 --all')).toMatch(/did you mean "price".*double quotes/);
  expect(fails(2, 'vacuum -')).toMatch(/standard input cannot be changed/);
  expect(readFileSync(path('t.frpage'))).toEqual(before);
});

test.skipIf(process.platform === 'win32')('when the file cannot grow, the last commit stays', () => {
  const { ok, path, list } = packedWorkspace(SAMPLE);
  const before = readFileSync(path('t.frpage'));
  const limited = (blocks, ...words) =>
    spawnSync('sh', ['-c', `ulimit -f ${blocks}; exec "$@"`, 'sh', process.execPath, FRC, ...words], {
      cwd: path(),
      encoding: 'utf8',
    });
  for (const { status, stderr } of [
    limited(Math.ceil(before.length / 512) + 4, 'append', 't.frpage', 't.csv', 't.csv', 't.csv'),
    limited(20, 'vacuum', 't.frpage'),
  ])
    expect({ status, stderr }).toEqual({
      status: 1,
      stderr: expect.stringMatching(/^frc: .*larger than this system allows\n$/),
    });
  expect(readFileSync(path('t.frpage')).equals(before)).toBe(true);
  expect(list()).toEqual(['t.csv', 't.frpage']);
  ok('verify t.frpage');
});

test('bench --updates times each kind of change', () => {
  const { ok } = packedWorkspace();
  const { changes, key, vacuum } = JSON.parse(ok('bench --updates t.csv --key name --json')).updates;
  expect([key, Object.keys(changes)]).toEqual([['name'], ['insert', 'insertMany', 'update', 'delete']]);
  expect(changes.insertMany.rows).toBeCloseTo(1000);
  expect(changes.insert.frc * changes.insert.addedBytes).toBeGreaterThan(0);
  expect(vacuum.bytes).toBeLessThan(vacuum.bytesBefore);
});
