// Seeded queries on the star schema.
import { times } from '../support/random.js';
import { expressionMaker } from './expressions.js';
import { SCHEMA } from './tables.js';

/** The columns by which two tables join, in either order. */
// biome-ignore format: a table
const LINKS = [
  ['sale.shop', 'shop.id'], ['sale.shop', 'shop.id'], ['sale.item', 'item.id'], ['sale.item', 'item.id'], ['sale.kind', 'kind.id'],
  ['sale.kind', 'kind.id'], ['item.shop', 'shop.id'], ['item.brand', 'kind.id'], ['shop.city', 'kind.label'], ['sale.day', 'shop.day'],
  ['sale.note', 'item.note'], ['sale.price', 'item.price'], ['sale.ratio', 'shop.ratio'], ['sale.big', 'sale.big'], ['sale.qty', 'item.price'],
].flatMap((link) => [link, link.toReversed()]).map((link) => link.map((end) => end.split('.')));
const MANY_TO_MANY = 2;

export function queryMaker(random) {
  const { pick, below } = random;
  const chance = (share) => random() < share;
  let aliases = 0;

  /** A table, or a subquery with the same columns. */
  function relation(table) {
    const alias = `t${aliases++}`;
    const columnsOf = (prefix) =>
      Object.entries(SCHEMA[table]).map(([name, [type]]) => ({ sql: `${prefix}${name}`, type }));
    const { condition } = expressionMaker(random, columnsOf(''));
    const source = chance(0.8)
      ? table
      : pick([
          `(select * from ${table} where ${condition(1)})`,
          `(select * from ${table} order by id desc limit 200 offset 2)`,
          `(select distinct * from ${table})`,
        ]);
    return { table, alias, sql: `${source} ${alias}`, columns: columnsOf(`${alias}.`) };
  }

  function from(joins) {
    const relations = [relation(pick(['sale', 'sale', 'sale', 'item', 'shop']))];
    let [sql, fanOuts] = [relations[0].sql, 0];
    while (relations.length <= joins) {
      const left = chance(0.6) ? relations[0] : pick(relations);
      const [[, own], [table, other]] = pick(LINKS.filter(([[name]]) => name === left.table));
      if (other !== 'id') fanOuts += table === 'sale' ? 2 : 1;
      if (fanOuts > MANY_TO_MANY) break;
      const right = relation(table);
      relations.push(right);
      const { condition } = expressionMaker(random, [...left.columns, ...right.columns]);
      const key = `${left.alias}.${own} ${table === 'kind' && chance(0.1) ? '<' : '='} ${right.alias}.${other}`;
      sql += ` ${pick(['', '', 'left '])}join ${right.sql} on ${key}${chance(0.25) ? ` and ${condition(1)}` : ''}`;
    }
    return { sql, columns: relations.flatMap(({ columns }) => columns) };
  }

  function subqueryTest(columns) {
    const { sql, type } = pick(columns.filter((column) => /int|text/.test(column.type)));
    const inner = from(0);
    const { value, condition } = expressionMaker(random, inner.columns);
    return pick([
      `${sql} ${pick(['', 'not '])}in (select ${value(type, 1)} from ${inner.sql} where ${condition(1)})`,
      `${sql} < (select max(${value(type, 1)}) from ${inner.sql} where ${condition(1)})`,
      `${pick(['', 'not '])}exists (select * from ${inner.sql} where ${condition(1)})`,
    ]);
  }

  /** Sums of doubles and means depend on the order of the rows, so nothing is sorted by them. */
  function aggregate(columns, { value, condition }) {
    const { type } = pick(columns);
    const isNumber = /int|big|decimal|double/.test(type);
    const name = pick(['count', 'min', 'max', ...(isNumber ? ['sum', 'sum', 'avg'] : [])]);
    const input = chance(0.15) ? '*' : `${chance(0.2) ? 'distinct ' : ''}${value(type, 1)}`;
    const filter = chance(0.1) ? ` filter (where ${condition(0)})` : '';
    return { sql: `${input === '*' ? 'count' : name}(${input})${filter}`, isRough: name === 'avg' };
  }

  return function query() {
    const { sql, columns } = from(pick([0, 0, 1, 1, 2, 2, 3]));
    const maker = expressionMaker(random, columns);
    const anyValue = () => ({ sql: maker.value(pick(columns).type) });
    const tests = [
      ...times(pick([0, 1, 1, 2]), () => maker.condition()),
      ...(chance(0.15) ? [subqueryTest(columns)] : []),
    ];
    const isGrouped = chance(0.5);
    const keys = isGrouped ? times(below(3), anyValue) : [];
    const items = isGrouped
      ? [...keys, ...times(1 + below(3), () => aggregate(columns, maker))]
      : times(1 + below(4), anyValue);
    const isRough = items.some((item) => item.isRough);
    const ordered = !isRough && chance(0.5);
    const clauses = [
      `select ${!isRough && chance(0.15) ? 'distinct ' : ''}${items.map((item, at) => `${item.sql} as c${at}`).join(', ')} from ${sql}`,
      tests.length > 0 && `where ${tests.join(' and ')}`,
      keys.length > 0 && `group by ${keys.map((_, at) => at + 1)}`,
      isGrouped && chance(0.2) && `having count(*) > ${below(4)}`,
      ordered &&
        `order by ${items.map((_, at) => `c${at}${pick(['', ' desc'])}${pick(['', '', ' nulls first'])}`).join(', ')}`,
      ordered && chance(0.5) && `limit ${pick([1, 10, 5000])} offset ${pick([0, 0, 3])}`,
    ];
    return { sql: clauses.filter(Boolean).join(' '), ordered };
  };
}
