import { expect, test } from 'vitest';
import { append, update, vacuum } from '../../dist/index.js';
import { bytesIn, expectRefusal, fileOf, textIn } from './files.js';

const PEOPLE = 'id,name,price\n1,Ann,9.50\n2,Bob,3.25\n';

test.each([
  ['a first row that looks like a comment', 'c,n\nred,1\nblue,2\n', '#1 fan,3\n## two,5\nx,4\ny,6\n'],
  ['the same, with no header', 'red,1\nblue,2\n', '# of fans,3\nx,4\ny,6\n'],
  ['a first row that looks like a title', 'a,b,c\n1,2,3\n4\n5,6,7\n', '8\n9,10,11\n12,13,14\n'],
  ['apostrophes', PEOPLE, "3,'Tis',1.00\n"],
  ['spaces', PEOPLE, '3, Cy, 1.00\n'],
  ['a quoted number', PEOPLE, '"3",Cy,1.00\n'],
  ['codes among integers', 'zip,n\n90210,1\n10001,2\n', '02134,3\n+4722944744,4\n'],
  ['summer time', 'at,n\n2024-03-30T10:00:00+01:00,1\n', '2024-04-01T10:00:00+02:00,2\n'],
  ['a zero at the end', 'x,n\n1.25,1\n2.5,2\n3,3\n', '4.0,4\n'],
  ['other floats', 'x,n\n1.5e3,1\n2.5e-4,2\n', 'INF,3\n10.10E1,4\n'],
])('appended lines keep their bytes: %s', async (_, first, rest) => {
  const path = await fileOf(first);
  expect(await append(path, Buffer.from(rest))).toEqual({ rows: rest.match(/\n/g).length, notices: [] });
  expect(await textIn(path)).toBe(first + rest);
  await vacuum(path, { threads: 1 });
  expect(await textIn(path)).toBe(first + rest);
});

test.each([
  ['Sales of May\n\nid,name,price\n3,Cy,1.00\n', /one line above the table was left out/],
  ['3,Cy,1\n', /column's spelling in row 0 of the input/],
  ["'id','name','price'\n3,'Cy',1.00\n", /values were kept, and not its bytes/],
  ['id, name, price\n3, Cy, 1.00\n', /values were kept, and not its bytes/],
])('a notice tells where bytes are not kept: %j', async (text, notice) => {
  const path = await fileOf(PEOPLE);
  expect((await append(path, Buffer.from(text))).notices).toEqual([expect.stringMatching(notice)]);
  expect(await textIn(path)).toBe(`${PEOPLE}3,Cy,1.00\n`);
});

test('a stray line above rows with no header is refused, unless it is skipped', async () => {
  const [path, text] = [await fileOf(PEOPLE), Buffer.from('# May\n3,Cy,1.00\n')];
  await expectRefusal(path, () => append(path, text), /row 0 of the input has 1 field/);
  await append(path, text, { skip: 1 });
  expect(await textIn(path)).toBe(`${PEOPLE}3,Cy,1.00\n`);
});

test('blank lines are no rows', async () => {
  expect((await append(await fileOf(PEOPLE), Buffer.from('\n\r\n'))).rows).toBe(0);
});

test('a header is known by its names in any encoding', async () => {
  const encoded = (rows) => Buffer.from(`\ufeffstate,2020,2021\n${rows}`, 'utf16le');
  const path = await fileOf(encoded('Ohio,2018,2019\n'), { header: true });
  await append(path, encoded('Utah,2022,2023\n'));
  expect(await bytesIn(path)).toEqual(encoded('Ohio,2018,2019\nUtah,2022,2023\n'));
});

test('a code keeps its zero, however it comes', async () => {
  const path = await fileOf('zip,n\n90210,1\n');
  await append(path, Buffer.from('n;zip\n2;02134\n'));
  await update(path, { set: { zip: '00501' }, where: 'n = 1' });
  expect(await textIn(path)).toBe('zip,n\n00501,1\n02134,2\n');
});

test('one long row does not make the new ones long', async () => {
  const text = 'a,b\n1,2\n3,4,stray\n5,6\n';
  const path = await fileOf(text);
  await append(path, Buffer.from('b;a\n8;7\n'));
  await append(path, [{ a: 9 }]);
  expect(await textIn(path)).toBe(`${text}7,8\n9,\n`);
});

test('a timestamp keeps its offset, in the way that its column writes one', async () => {
  const path = await fileOf('at,n\n2024-03-30 10:00:00+0100,1\n');
  await append(path, await fileOf('at,n\n2024-04-01T10:00:00+02:00,2\n'));
  await append(path, [{ at: '2024-04-02T10:00:00.5-03:30', n: 3 }]);
  expect(await textIn(path)).toBe(
    'at,n\n2024-03-30 10:00:00+0100,1\n2024-04-01 10:00:00+0200,2\n2024-04-02 10:00:00.5-0330,3\n',
  );
});
