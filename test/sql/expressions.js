// Seeded expressions of each type, which mean the same to frc and to DuckDB.
import { times } from '../support/random.js';
import { WORDS } from './tables.js';

const quoted = (text) => `'${text.replaceAll("'", "''")}'`;

/** `columns` lists `{ sql, type }`. */
export function expressionMaker(random, columns) {
  const { pick, below } = random;
  const constants = {
    int: () => String(pick([0, 1, 2, 3, 7, 20, 500, 41000, -4])),
    big: () => pick(['0', '4000000000000000000', '-5']),
    decimal: () => pick(['0.50', '12.25', '300.00', '-1.75']),
    double: () => pick(['0.5e0', '2e0', '-1.25e0']),
    date: () => `date '${pick(['2019-12-31', '2020-02-29', '2020-06-15'])}'`,
    timestamp: () => `timestamp '${pick(['2020-01-31 13:05:09', '2020-07-01 00:00:00'])}'`,
    boolean: () => pick(['true', 'false']),
    text: () => quoted(pick(WORDS)),
  };
  const forms = {
    int: [
      (e) => `(${e('int')} ${pick(['+', '-'])} ${e('int')})`,
      (e) => `(${e('int')} % ${pick([3, 7])} * ${e('int')})`,
      (e) => `length(${e('text')})`,
      (e) => `strpos(${e('text')}, 'a')`,
      (e) =>
        `extract(${pick(['year', 'month', 'day', 'quarter', 'dow', 'doy', 'week'])} from ${e(pick(['date', 'timestamp']))})`,
      (e) => `(${e('date')} - ${e('date')})`,
      (e) => `cast(${e(pick(['decimal', 'double', 'boolean']))} as bigint)`,
      (e) => `abs(${e('int')})`,
    ],
    big: [
      (e) => `(${e('big')} ${pick(['+', '-'])} ${e(pick(['big', 'int']))}::hugeint)`,
      (e) => `(${e('big')}::hugeint * 3)`,
    ],
    decimal: [
      (e) => `(${e('decimal')} ${pick(['+', '-'])} ${e(pick(['decimal', 'int']))})`,
      (e) => `(${e('decimal')} * ${pick(['2', '0.5'])})`,
      (e) => `round(${e('decimal')}, ${below(2)})`,
      (e) => `(- ${e('decimal')})`,
    ],
    double: [
      (e) => `(${e('double')} ${pick(['+', '-', '*'])} ${e('double')})`,
      (e) => `(${e('int')} / ${pick([2, 8])})`,
      (e) => `floor(${e('double')})`,
    ],
    date: [(e) => `(${e('date')} + ${below(40)})`, (e) => `cast(${e('timestamp')} as date)`],
    timestamp: [
      (e) =>
        `(${e(pick(['date', 'timestamp']))} ${pick(['+', '-'])} interval ${below(14)} ${pick(['month', 'day', 'hour', 'year'])})`,
      (e) => `cast(date_trunc('${pick(['month', 'week', 'year'])}', ${e('timestamp')}) as timestamp)`,
    ],
    boolean: [(_, depth) => `(${condition(depth)})`],
    text: [
      (e) => `${pick(['upper', 'lower', 'trim'])}(${e('text')})`,
      (e) => `substring(${e('text')}, ${1 + below(3)}, ${below(4)})`,
      (e) => `${pick(['left', 'right'])}(${e('text')}, ${below(5) - 1})`,
      (e) => `(${e('text')} || ${e('text')})`,
      (e) => `concat(${e('text')}, '-', ${e(pick(['int', 'date', 'boolean']))})`,
      (e) => `replace(${e('text')}, 'a', 'é')`,
      (e) => `split_part(${e('text')}, ' ', ${1 + below(2)})`,
    ],
  };

  function column(type) {
    const own = columns.filter((other) => other.type === type);
    return own.length > 0 ? pick(own).sql : constants[type]();
  }

  function value(type, depth = 2) {
    if (depth === 0 || random() < 0.5) return column(type);
    const inner = (other) => (random() < 0.15 ? constants[other]() : value(other, depth - 1));
    if (random() < 0.75) return pick(forms[type])(inner, depth - 1);
    return pick([
      () => `(case when ${condition(depth - 1)} then ${inner(type)} ${pick(['', `else ${inner(type)}`])} end)`,
      () => `${pick(['coalesce', 'nullif', 'least', 'greatest'])}(${inner(type)}, ${inner(type)})`,
    ])();
  }

  function condition(depth = 2) {
    if (depth > 0 && random() < 0.35)
      return `${pick(['', '', 'not '])}(${condition(depth - 1)} ${pick(['and', 'or', 'or'])} ${condition(depth - 1)})`;
    const { type } = pick(columns);
    const [subject, not] = [value(type, Math.min(depth, 1)), pick(['', '', 'not '])];
    if (type === 'boolean') return pick([subject, `${subject} is ${not}true`]);
    const operator = pick(['=', '<>', '<', '<=', '>', '>=']);
    return pick([
      () => `${subject} ${operator} ${constants[type]()}`,
      () => `${subject} ${operator} ${value(type, Math.min(depth, 1))}`,
      () => `${subject} is ${pick(['', 'not ', 'not '])}null`,
      () => `${subject} ${not}in (${times(3, constants[type])})`,
      () =>
        type === 'text'
          ? `${subject} ${not}${pick(['like', 'ilike'])} '${pick(['o%', '%a%', '_a%s', '%1'])}'`
          : `${subject} ${not}between ${constants[type]()} and ${constants[type]()}`,
    ])();
  }

  return { value, condition };
}
