// Generated tables with a column of every kind, and the irregular ways in which files store them.
import { csvOf } from '../support/files.js';
import { DIGITS, times } from '../support/random.js';
import { KINDS } from '../support/typed-tables.js';

const two = (number) => String(number).padStart(2, '0');
const WORDS = ['oak', 'Oak', 'oaks', 'ash', 'É', 'école', 'ÉCOLE', 'ΟΔΟΣ', '50%', 'a_b', "it's", '😀', 'NA', '-', '""'];

/** Each gives a row's field. Many change along the table, so that segments differ and bounds are tight. */
function irregularColumns(random, rows) {
  const third = (row) => Math.floor((3 * row) / rows);
  return {
    rising: (row) => row * 3 - 200 + random.below(9),
    widening: (row) => [String(row), (row / 4).toFixed(2), (row / 8).toFixed(random() < 0.01 ? 7 : 3)][third(row)],
    turning: (row) => [String(row - 9), (row / 4).toFixed(2), (row / 7).toExponential()][third(row)],
    huge: (row) => (row % 2 ? `${9e9 + row}00000000` : `${row}.${random.string(DIGITS, 4)}`),
    late: (row) => `${two(1 + random.below(third(row) < 2 ? 12 : 28))}/${two(1 + ((row >> 7) % 12))}/2020`,
    clocked: (row) =>
      `2021-03-${two(1 + ((row >> 6) % 28))}${third(row) > 0 && row % 5 ? ` ${two(row % 24)}:30:00` : ''}`,
    code: (row) => String(row * 7).padStart(5, '0'),
    money: (row) => (row % 7 ? `$${(row / 4).toFixed(2)}` : `-$${row}.50`),
    share: (row) => `${row >> 3}%`,
    drifting: (row) => [String(row), `2020-01-${two(1 + (row % 28))}`, random.pick(WORDS)][third(row)],
    word: () => random.pick(WORDS),
    token: (row) => (row === rows - 1 ? 'end' : random.pick(['NA', 'null', '""', '7'])),
  };
}

function field(text) {
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function variedTable(random, rows) {
  const typed = Object.entries(KINDS).map(([kind, make]) => {
    const next = make(random);
    return [`${kind}_`, (row) => field(next(row)[0])];
  });
  const columns = [...Object.entries(irregularColumns(random, rows)), ...typed].map(([name, make]) => {
    const [share, token] = [random.pick([0, 0.01, 0.3]), random.pick(['', '', 'NA'])];
    const gap = random.pick([-1, -1, random.below(4)]);
    const isNull = (row) => random() < share || Math.floor((4 * row) / rows) === gap;
    return [name, times(rows, (row) => (row > 0 && isNull(row) ? token : make(row)))];
  });
  return csvOf({ id: times(rows, (row) => row), ...Object.fromEntries(columns) });
}
