// Random conditions over a table's own values, in SQL that DuckDB reads the same way.
import { times } from '../support/random.js';

const FAMILIES = { integer: 'number', bigint: 'number', decimal: 'number', float: 'number', timestamp: 'date' };
const COMPARISONS = ['=', '=', '!=', '<>', '<', '<=', '>', '>='];

export const quote = (text) => `'${String(text).replaceAll("'", "''")}'`;

/** A timestamp in UTC, with no offset. */
export function inUtc(text) {
  const [, clock, fraction = '', zone] = /^(.{19})(\.\d+)?(.*)$/.exec(text);
  return new Date(clock + (zone || 'Z')).toISOString().slice(0, 19) + fraction;
}

export function conditionMaker(random, columns, rows) {
  const familyOf = ({ type }) => FAMILIES[type] ?? type;
  const sample = ({ name }) => times(20, () => random.pick(rows)[name]).find((value) => value !== null) ?? null;
  const nameOf = ({ name }) => random.pick([name, name.toUpperCase(), `"${name}"`]);
  const relative = (column) => random.pick(columns.filter((other) => familyOf(other) === familyOf(column)));
  const maybeNot = () => random.pick(['', '', 'NOT ']);
  // DuckDB does not always round a long decimal to the nearest double.
  const isLong = (column) => rows.some((row) => ['bigint', 'string'].includes(typeof row[column.name]));

  function number(column, value) {
    if (column.type === 'float') return random.pick([value.toExponential(), value.toExponential(2), '0', '12.5']);
    const text = typeof value === 'number' ? value.toFixed(column.scale) : String(value);
    const finer = `${text}${text.includes('.') ? '' : '.'}${random.pick(['0', '5', '01'])}`;
    const asDouble = isLong(column) ? text : Number(text).toExponential();
    return random.pick([text, text, text, finer, text.replace(/\..*/, ''), asDouble]);
  }

  function constant(column) {
    const value = sample(column);
    if (value === null || random() < 0.02) return 'NULL';
    if (familyOf(column) === 'number') return number(column, value);
    if (column.type === 'boolean') return random.pick([String(value), quote(value)]);
    if (column.type === 'time') return random.pick([quote(value), `TIME ${quote(value.slice(0, 5))}`]);
    if (column.type === 'text')
      return quote(random.pick([value, value, value, [...value].slice(0, 2).join(''), `${value} `, '']));
    const instant = column.type === 'date' ? `${value} ${random.pick(['00:00:00', '12:00:00'])}` : inUtc(value);
    const day = quote(instant.slice(0, 10));
    const plain = column.type === 'date' ? day : quote(instant.slice(0, 26));
    return random.pick([plain, plain, `DATE ${day}`, `TIMESTAMP ${quote(instant.slice(0, 26))}`]);
  }

  function pattern(column) {
    const letters = [...(sample(column) ?? 'x')].map((letter) =>
      random() < 0.75 ? letter : random.pick(['_', '%', letter.toUpperCase()]),
    );
    const [from, to] = [random.below(letters.length), 1 + random.below(letters.length)];
    const parts = random.pick([letters, [...letters.slice(0, to), '%'], ['%', ...letters.slice(from, to), '%']]);
    return quote(parts.join(''));
  }

  function term(column) {
    const name = nameOf(column);
    if (column.type === 'date') return random.pick([name, `${name} + ${random.below(400)}`, `${name}-30`]);
    if (familyOf(column) !== 'number') return name;
    const other = relative(column);
    if (isLong(column) || isLong(other)) return random.pick([name, `-${name}`, `${name} + 1`, `${name} % 7`]);
    const operand = random.pick([nameOf(other), '2', '0.5', '0', '(-3)', '1e1', '100']);
    return random.pick([`${name} ${random.pick('+-*/%')} ${operand}`, `-${name}`, `(${name}-1)*2`]);
  }

  function comparable(column) {
    const other = relative(column);
    return familyOf(column) === 'number' && (isLong(column) || isLong(other)) ? column : other;
  }

  function atom() {
    const column = random.pick(columns);
    const [name, operator] = [nameOf(column), random.pick(COMPARISONS)];
    const like = () => `${name} ${maybeNot()}${random.pick(['LIKE', 'LIKE', 'ILIKE'])} ${pattern(column)}`;
    return random.pick([
      () => `${name} ${operator} ${constant(column)}`,
      () => `${name} ${operator} ${constant(column)}`,
      () => `${constant(column)} ${operator} ${name}`,
      () => `${name} ${operator} ${nameOf(comparable(column))}`,
      () => `${term(column)} ${operator} ${random() < 0.5 ? constant(column) : nameOf(column)}`,
      () => `${name} ${maybeNot()}BETWEEN ${constant(column)} AND ${constant(column)}`,
      () => `${name} ${maybeNot()}IN (${times(random.pick([1, 3, 12]), () => constant(column)).join(', ')})`,
      () => `${term(column)} IS ${maybeNot()}NULL`,
      ...(column.type === 'text' ? [like, like, like, like] : []),
      ...(column.type === 'boolean' ? [() => name, () => `${name} ${operator} (${atom()})`] : []),
    ])();
  }

  return function condition(depth = random.below(3)) {
    if (depth === 0) return atom();
    const part = () => random.pick([(text) => text, (text) => `(${text})`])(condition(random.below(depth)));
    return random.pick([
      () => `${part()} AND ${part()}`,
      () => `${part()} OR ${part()}`,
      () => `NOT (${part()} ${random.pick(['AND', 'OR'])} ${part()})`,
      () => `NOT ${part()}`,
      () => `(${part()}) IS ${maybeNot()}${random.pick(['NULL', 'TRUE', 'FALSE'])}`,
    ])();
  };
}
