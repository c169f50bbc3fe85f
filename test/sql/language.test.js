import { afterAll, expect, test } from 'vitest';
import { query } from '../../dist/index.js';
import { pack } from '../support/files.js';
import { assertSame, duckAnswer, ownAnswer } from './oracle.js';
import { loadDuck, storeTables } from './tables.js';

const [duck, { tables, remove }] = [await loadDuck(), await storeTables({})];
afterAll(remove);

const rowsOf = async (sql, options, own = tables) => (await query(sql, own, options)).rows();

test.each([
  'select * from sale order by id',
  'select 1 + 2 * 3 - 4 % 3, 7 / 2, -7 % 3, 2 - -1, 10 - 2 - 3, 24 / 4 / 2, 2 * 7 % 4, - 2 * 3, 1.5 * 1.25, null + 1',
  "select 'a' || (1 + 2), not true or true, not 1 = 2, 1 between 0 and 2 and false, - 1::text::int, true or false and false",
  'select * from shop join kind using (qty) order by 1, 6',
  'select kind.*, qty from shop left join kind using (qty) order by shop.id, 1',
  'select count(*) from shop, kind cross join kind k where shop.qty > k.qty',
  'with big as (select * from sale where qty > 20), few as (select id as a from big limit 9) select count(*), sum(a) from big, few where id = a',
  'select a, b from (select id, city from shop) t(a, b) where a < 5 order by a',
  'select count(*) from (select distinct city from shop)',
  'select one, count(*) from sale left join (select id, 1 as one from shop) s on s.id = shop group by one order by one',
  'select count(*) from sale left join shop on shop = shop.id where shop.id is null',
  'select count(*), count(label) from shop left join kind on false',
  'select count(*), count(label) from shop left join kind on shop.qty = 1',
  "select count(*) from sale, item where (item = item.id and qty = 1 and brand = 'oak') or (item = item.id and qty > 7 and brand <> 'ash')",
  'select count(*), sum(qty), min(note), avg(price), count(distinct kind) from sale where id < 0',
  'select count(distinct kind), count(distinct qty), sum(distinct qty), count(*), max(note) from sale',
  'select count(*), min(day), max(day), count(qty), min(price), max(big), max(moment), min(paid), min(ratio), count(kind) from sale',
  'select count(*), min(day), max(day), count(qty), min(qty), max(moment), min(paid) from sale',
  'select sum(big), sum(big * 1000), avg(big) from sale',
  'select sum(qty) as qty from sale group by kind having qty > 900 order by qty',
  'select qty + 1 as next, next * 2 from shop where next > 3 order by id',
  'select - id as id from shop order by id',
  'select city from shop group by city order by max(id) desc limit 3',
  'select count(*) from shop having count(*) > 1000',
  'select count(*) filter (where paid), sum(qty) filter (where (sale.paid)), count(*) filter (where true) from sale',
  'select id from sale limit 3 offset 1400',
  'select id from sale order by id limit 0',
  'select id from shop order by id offset 38',
  'select (select max(id) from shop), (select id from shop where false), 1 in (select qty from shop), 99 not in (select qty from shop)',
  'select count(*) from sale where qty <> 0 and 100 / qty > 9',
  'select sum(case when qty = 0 then null else 64 % qty end), count(10 / nullif(qty, 0)) from sale',
  "select count(case when mode = '50%' then cast(replace(mode, '%', '') as int) end) from sale",
  'select sum(case when id < 0 then cast(kind as int) else 1 end) from sale',
  'select count(*) from sale where qty > 3 and qty <= 9 and qty <> 5 and qty in (4, 5, 9, 10) and price between 1 and 900.5',
  "select lpad(id, 5, 'xy'), rpad(id, 2, '.'), ltrim(id, 'a_'), rtrim(id, 'e'), position('a' in id), substring(id from 2 for 2), contains(id, 'p'), starts_with(id, 'a'), ends_with(id, '%') from kind order by id",
  'select ceil(-1.5), round(2.5), round(1234.567, -2), round(2.5e0), sqrt(2), ln(2), log10(1000), exp(1), power(2, 0.5)',
  "select cast('12.345' as decimal(9, 2)), 2.5::int, 2.5e0::int, true::int, 'yes'::boolean, 1.50::text, 1e20::text, date '2020-02-29'::text",
  "select date '2020-01-31' + interval 1 month, timestamp '2020-03-01 00:00:00' - interval '1 year 2 days', hour(time '13:14:15'), date_part('isodow', date '2020-01-05'), date '2020-03-01' - 1",
  'select id from shop order by id fetch first 2 rows only',
  'select id from shop order by id offset 3 rows fetch next row only',
  'select id from shop order by id limit all offset 37',
  'select id from (select id from shop order by id limit 5) order by (1) desc limit 2',
  'select id as order, city as from, t.interval, t.except from (select *, qty as interval, 1 as except from shop) t order by 1',
  'select * from (with a as materialized (select 1 as x) select * from a)',
  'select count(*) from sale, shop join kind using (qty)',
  'select count(*) from shop group by 1e0',
  'select sum(paid), sum(qty > 3), sum(paid) filter (where qty > 3), sum(distinct paid) from sale',
  "select cast(1 as double precision), 2::double precision, extract('year' from date '2020-01-05'), '2020-01-05 10:00:00'::date",
  "select a.id, b.id, a.id like b.id, a.id not ilike b.id || '%', 'OAK' ilike b.id from kind a, kind b order by 1, 2",
  "select count(*) from sale where note like kind || '%'",
  "select epoch(moment), extract(epoch from day), epoch(time '01:00:00.5'), datediff('day', day, date '1969-12-31') from sale order by id",
  ...['year', 'quarter', 'month', 'week', 'day', 'hour', 'minute', 'seconds'].map(
    (unit) =>
      `select date_diff('${unit}', day, moment), date_diff('${unit}', moment, timestamp '2020-01-15 10:30:30') from sale order by id`,
  ),
])('%s', async (sql) => {
  assertSame((await ownAnswer(sql, tables)).rows, await duckAnswer(duck, sql), { ordered: true, label: sql });
});

test('columns are named by alias, by their tables, or as they were written', async () => {
  const [row] = await rowsOf(
    'select ID, id, s.City as "My Town", qty as Größe, qty  +  1, day Opened, 1 as __proto__ from SHOP S limit 1',
  );
  expect(Object.keys(row)).toEqual(['id', 'id_1', 'My Town', 'Größe', 'qty + 1', 'Opened', '__proto__']);
});

test.each([
  ['select id frm shop', /at character 11 \(frm shop\): this is not expected/],
  ['select id from shop where', /at its end: something is missing/],
  ['select cty from shop', /character 8 \(cty\): there is no column "cty"; did you mean "city"/],
  ['select 1 from shops', /there is no table "shops"; did you mean "shop"/],
  ['select id from shop, kind', /"id" could be "shop"."id" or "kind"."id"/],
  ['select 1 from shop, shop', /two tables are called "shop"/],
  ['select city, count(*) from shop', /"city" must be in GROUP BY/],
  ['select 1 from shop where count(*) > 1', /an aggregate cannot stand in WHERE/],
  ['select sum(count(*)) from shop', /an aggregate cannot stand in another/],
  ['select sum(city) from shop', /sum needs a number/],
  ['select distinct city from shop order by id', /with DISTINCT/],
  ['select id from shop order by 2', /from 1 to 1/],
  ['select id from shop limit -1', /LIMIT and OFFSET/],
  ['select (select id from shop)', /more than one row/],
  ['select 1 in (select * from shop)', /must have one column/],
  ['select 1 from shop where exists (select 1 from kind where label = city)', /a correlated subquery is not supported/],
  ['select 1 from shop right join kind on true', /RIGHT JOIN is not supported/],
  ['select 1 from shop full join kind on true', /FULL JOIN is not supported/],
  ['select 1 from shop natural join kind', /NATURAL JOIN is not supported/],
  ['select 1 union select 2', /UNION is not supported/],
  ['select 1 from shop except select 2', /EXCEPT is not supported/],
  ['select sum(id) over () from shop', /a window function is not supported/],
  ['select distinct on (city) id from shop', /DISTINCT ON is not supported/],
  ['select city from shop group by rollup (city)', /rollup is not supported/],
  ['select median(id) from shop', /the function median is not supported/],
  ['with recursive r as (select 1) select * from r', /RECURSIVE is not supported/],
  ['select id from shop order by id fetch first 2 rows with ties', /FETCH, but for .* is not supported/],
  ['select id from shop limit 1 limit 2', /a SELECT has one LIMIT/],
  ['select id from shop offset 1 limit 1 offset 2', /a SELECT has one OFFSET/],
  ['select id from shop limit 1 fetch first 2 rows only', /a SELECT has one LIMIT/],
  ['select id from shop order by -1', /from 1 to 1/],
  ['select id from shop order by 1.0', /ORDER BY a constant/],
  ['select 1 from shop where id > all (select id from shop)', /a comparison with ALL is not supported/],
  ['select 1 from shop where id = any (select id from shop)', /a comparison with ANY is not supported/],
  ['with a as (select 1), A as (select 2) select * from a', /WITH gives the name "a" twice/],
  ['with a(x) as (select 1) select x from a', /a list of columns in WITH is not supported/],
  ['select 1 from sale join (shop s join kind k on true) on true', /a join in parentheses after JOIN is not supported/],
  ['(select 1) union (select 2)', /UNION is not supported/],
  ['(select 1)', /a whole query in parentheses is not supported/],
  ["select trim(both 'x' from city) from shop", /TRIM\(BOTH …\).* is not supported/],
  ['select shop.* replace (1 as id) from shop', /\* REPLACE is not supported/],
  ["select date_diff('age', day, day) from shop", /date_diff with 'age' is not supported/],
  ['delete from shop', /DELETE is not supported/],
  ['with d as (delete from shop returning id) select * from d', /DELETE is not supported/],
  ["select 'a' || 1 + 2", /needs parentheses/],
  ['select 1; select 2', /a second statement/],
  ['select 1 / qty from shop', /division by zero/],
  ['select id % 0 from shop', /division by zero/],
  ['select big * big * big from sale', /overflow/],
  ['select sum(99999999999999999999999999999999999999) from shop', /overflow/],
  ['select ratio * 1e308 from sale', /overflow/],
  ['select day + 9999999 from shop', /overflow/],
  ['select cast(id as tinyint) from sale', /overflow/],
  ['select cast(city as int) from shop', /cannot cast/],
])('%s is refused', async (sql, message) => {
  await expect(rowsOf(sql)).rejects.toMatchObject({ name: 'FrcError', message: expect.stringMatching(message) });
});

test('names in WITH that double the work at each step are refused', async () => {
  const steps = Array.from({ length: 30 }, (_, at) => `v${at + 1} as (select distinct a.x from v${at} a, v${at} b)`);
  await expect(rowsOf(`with v0 as (select 1 as x), ${steps} select * from v30`)).rejects.toThrow('1000 SELECTs');
});

test('parameters are values, and never SQL', async () => {
  const sql = "select id, ? as note from shop where id = ? and ? > date '2000-01-01' limit ?";
  expect(await rowsOf(sql, { parameters: ["'; drop", 3, new Date(1e12), 1n] })).toEqual([{ id: 3, note: "'; drop" }]);
  expect(await rowsOf('select $a + $a as twice', { parameters: { a: 0.1 } })).toEqual([{ twice: 0.2 }]);
  await expect(rowsOf('select $1, $2', { parameters: [1] })).rejects.toThrow('$2 has no value');
});

test('a table with no rows takes any use of its columns', async () => {
  const own = { ...tables, none: (await pack('a,b\n')).file };
  expect(await rowsOf('select count(*) as n, sum(a) as s, max(b || a) as m from none where a > 1', {}, own)).toEqual([
    { n: 0, s: null, m: null },
  ]);
  expect(await rowsOf('select id, a from shop left join none on a = id limit 1', {}, own)).toEqual([
    { id: 1, a: null },
  ]);
});
