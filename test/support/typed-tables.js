// Tables whose cells have known values, in irregular spellings.
import { DIGITS, LETTERS, times } from './random.js';

const two = (number) => String(number).padStart(2, '0');
const grouped = (digits, mark) => digits.replace(/\B(?=(\d{3})+$)/g, mark);
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const isoOf = (seconds) => new Date(1000 * seconds).toISOString().slice(0, 19);

/** Whole numbers from 0 below `limit`, in one of the shapes that encodings look for. */
function series(random, limit) {
  let level = random.below(limit);
  const few = times(1 + random.below(9), () => random.below(limit));
  const step = 1 + random.below(50);
  const shape = random.pick([
    () => random.below(limit),
    () => random.pick(few),
    () => (random() < 0.03 ? random.below(limit) : few[0]),
    () => (random() < 0.03 ? random.below(limit) : level),
    () => level + step,
    () => level + random.below(step),
    () => (random() < 0.02 ? random.below(limit) : random.below(16)),
    () => 1000 * random.below(50),
  ]);
  return () => {
    level = shape() % limit;
    return level;
  };
}

/** Each kind gives a function from a row to its `[text, value]`. */
export const KINDS = {
  integer(random) {
    const next = series(random, random.pick([10, 1e4, 1e9, 9e15]));
    const [offset, plus] = [random.pick([0, 5, 5000]), random.pick([0, 0, 0.02, 1])];
    return () => {
      const value = next() - offset;
      return [`${value >= 0 && random() < plus ? '+' : ''}${value}`, value];
    };
  },
  bigint(random) {
    const extremes = [2n ** 63n - 1n, -(2n ** 63n), 2n ** 63n, 2n ** 64n, -(10n ** 30n), 0n, 2n ** 53n + 1n];
    const width = random.pick([8, 60, 63, 64]);
    const share = random.pick([0, 0.02, 0.9]);
    return (row) => {
      const value = row === 0 || random() < share ? random.pick(extremes) : random.bits(width);
      return [String(value), value];
    };
  },
  decimal(random) {
    const next = series(random, random.pick([100, 1e6, 1e11]));
    const [places, trimmed, odd] = [1 + random.below(4), random() < 0.5, random.pick([0, 0.003, 0.2])];
    return () => {
      let text = `${random() < 0.1 ? '-' : ''}${(next() / 10 ** places).toFixed(places)}`;
      if (random() < odd) text += random.string(DIGITS, 3);
      else if (trimmed) text = text.replace(/\.?0+$/, '');
      return [text, Number(text)];
    };
  },
  grouped(random) {
    const next = series(random, 1e9);
    const [point, group] = random.pick(['.,', ',.']);
    return () => {
      const [whole, cents] = [next(), two(random.below(100))];
      return [grouped(String(whole), group) + point + cents, Number(`${whole}.${cents}`)];
    };
  },
  float(random) {
    const next = series(random, 1e6);
    const make = random.pick([
      () => next() / 7,
      () => Math.fround(next() / 3),
      () => (random() - 0.5) * 10 ** (random.below(80) - 40),
      () => next() * 0.1,
    ]);
    const spell = random.pick([String, String, (value) => value.toExponential(), (value) => value.toExponential(6)]);
    return () => {
      const text = spell(make());
      return [text, Number(text)];
    };
  },
  boolean(random) {
    const next = series(random, 2);
    const words = random.pick([
      ['false', 'true'],
      ['False', 'True'],
      ['FALSE', 'TRUE'],
    ]);
    return () => {
      const bit = next();
      return [(random() < 0.02 ? ['false', 'true'] : words)[bit], bit === 1];
    };
  },
  date(random) {
    const next = series(random, 60_000);
    const spell = random.pick([
      (year, month, day) => `${year}-${two(month)}-${two(day)}`,
      (year, month, day) => `${year}/${month}/${day}`,
      (year, month, day) => `${two(day)}/${two(month)}/${year}`,
      (year, month, day) => `${month}/${day}/${year}`,
      (year, month, day) => `${day}.${month}.${year}`,
      (year, month, day) => `${two(month)}-${two(day)}-${year}`,
      (year, month, day) => `${two(day)}-${MONTHS[month - 1].toUpperCase()}-${year}`,
      (year, month, day) => `${MONTHS[month - 1]} ${day}, ${year}`,
    ]);
    return () => {
      const iso = isoOf(86_400 * (next() - 25_000)).slice(0, 10);
      return [spell(...iso.split('-').map(Number)), iso];
    };
  },
  time(random) {
    const next = series(random, 86_400);
    const halfDays = random() < 0.4;
    return () => {
      const iso = isoOf(next()).slice(11);
      const hour = Number(iso.slice(0, 2));
      return [halfDays ? `${((hour + 11) % 12) + 1}${iso.slice(2)} ${hour < 12 ? 'AM' : 'PM'}` : iso, iso];
    };
  },
  timestamp(random) {
    const next = series(random, 4e9);
    const zones = random.pick([[''], ['Z'], ['+01:00', '+02:00'], ['-09:30', 'Z', '+05:45']]);
    const [separator, lengths] = [random.pick('T '), random.pick([[0], [3], [0, 6], [0, 1, 2, 3], [9]])];
    return () => {
      const fraction = random.string(DIGITS, random.pick(lengths));
      const iso = `${isoOf(next() - 1e9)}${fraction && '.'}${fraction}${random.pick(zones)}`;
      return [iso.replace('T', separator), iso];
    };
  },
  text(random) {
    const next = series(random, 1e5);
    const words = times(40, () => random.string(LETTERS, 2 + random.below(8)));
    const make = random.pick([
      () => words[next() % 40],
      () => times(1 + random.below(6), () => random.pick(words)).join(' '),
      () => `INV-${2020 + random.below(4)}-${String(next()).padStart(5, '0')}`,
      () => `x${random.string('0123456789abcdef', 16)}`,
      () => `x${random.string([...'ab ,;"\n\t|é€😀', '\r\n'], random.below(9))}`,
      () => `${random.pick(['$', '#', 'No. ', '0'])}${next()}${random.pick(['', '%', ' kg', '"'])}`,
    ]);
    return () => {
      const text = make();
      return [text, text];
    };
  },
};

function typedColumn(random, rows, delimiter) {
  const kind = random.pick(Object.keys(KINDS));
  const make = KINDS[kind](random);
  const [nulls, quotes] = [random.pick([0, 0, 0.01, 0.3, 0.95]), random.pick([0, 0, 0.02, 1])];
  const tokens = kind === 'text' ? [''] : random.pick([[''], ['NA'], ['', 'NULL', '\\N']]);
  const exceptions = random.pick([0, 0, 0, 0, 0.004, 0.2]);
  const cells = times(rows, (row) => {
    if (row > 0 && random() < nulls) return { field: random.pick(tokens), value: null };
    const [text, value] = random() < exceptions ? [`see ${random.pick(LETTERS)}`] : make(row);
    const quoted = random() < quotes || /["\r\n]/.test(text) || text.includes(delimiter);
    return { field: quoted ? `"${text.replaceAll('"', '""')}"` : text, value };
  });
  return { kind, cells, hasExceptions: cells.some(({ value }) => value === undefined) };
}

/** The first two columns are plain, so that the dialect and the header are beyond doubt. */
export function typedTable(random, rows) {
  const delimiter = random.pick(',,;\t|');
  const ends = random.pick([['\n'], ['\r\n'], ['\n', '\n', '\r\n', '\n\n']]);
  const columns = times(1 + random.below(5), (place) => ({
    name: `c${place}`,
    ...typedColumn(random, rows, delimiter),
  }));
  const lines = [
    ['id', 'group', ...columns.map(({ name }) => name)],
    ...times(rows, (row) => [row, 'g', ...columns.map(({ cells }) => cells[row].field)]),
  ];
  return { columns, text: lines.map((fields) => fields.join(delimiter) + random.pick(ends)).join('') };
}
