// Generated tables that between them draw every encoding and form out of the planner.
import { csvOf } from '../support/files.js';
import { DIGITS, LETTERS, seeded, times } from '../support/random.js';

const HEX = '0123456789abcdef';
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** Each maker gets the row's number, and the row's cells so far. */
function table(rows, makers) {
  const columns = Object.fromEntries(Object.keys(makers).map((name) => [name, []]));
  for (let row = 0; row < rows; row++) {
    const cells = {};
    for (const [name, make] of Object.entries(makers)) {
      cells[name] = make(row, cells);
      columns[name].push(cells[name]);
    }
  }
  return csvOf(columns);
}

/** A maker whose every cell comes from the one above it. */
function chained(next) {
  let value = 0;
  return (row) => {
    value = next(value, row);
    return value;
  };
}

export function integers(rows) {
  const random = seeded(1);
  const scattered = times(12, () => random.bits(40));
  const stroll = chained((last) => last + random.below(3) ** 4);
  return table(rows, {
    constant: () => 7,
    framed: () => random.below(1024),
    wide: () => BigInt.asIntN(64, random.bits(64)),
    outliers: () => (random.below(200) === 0 ? random.bits(40) : random.below(256)),
    rare: () => (random.below(100) === 0 ? random.below(1000) : 0),
    runs: chained((last, row) => (row % 150 === 0 ? random.below(1e6) : last)),
    line: (row) => 37 * row + random.below(4),
    skewed: () => Math.floor(1 / (random() + 0.001)),
    walk: chained((last) => last + Math.floor(1 / (random() + 0.01))),
    held: chained((last) => (random.below(2) === 0 ? random.below(4096) : last)),
    holes: () => (random.below(3) === 0 ? 'NA' : Math.floor(1 / (random() + 0.001))),
    gappyWalk: (row) => (row % 500 < 200 || random.below(4) === 0 ? '' : stroll(row)),
    scattered: () => random.pick(scattered),
    round: () => 250 * (random.below(4096) - 2000),
  });
}

export function floats(rows) {
  const random = seeded(2);
  return table(rows, {
    artefacts: () => (random.below(9000) / 100) * 1.1,
    singles: () => Math.fround(random() * 360 - 180),
    narrowed: () => Math.fround(random.below(90_000) / 1000),
    doubles: () => (random() - 0.5) * 10 ** (random.below(60) - 30),
    scientific: () => ((random() - 0.5) * 10 ** random.below(40)).toExponential(4).toUpperCase(),
    python: () =>
      random.below(2) === 0 ? `${random.below(99)}.0` : `${1 + random.below(9)}e-${padded(5 + random.below(30))}`,
  });
}

export function related(rows) {
  const random = seeded(3);
  const states = times(200, () => random.below(1e6));
  return table(rows, {
    city: () => random.below(200),
    state: (_, { city }) => (random.below(100) === 0 ? 5 : states[city]),
    net: () => random.below(1e6),
    fee: () => random.below(1e5),
    gross: (_, { net, fee }) => net + fee,
    tax: (_, { net }) => Math.round(0.19 * net),
    quantity: () => 1 + random.below(50),
    price: () => random.below(1e5),
    amount: (_, { quantity, price }) => quantity * price,
    seconds: () => 1 + random.below(1000),
    metres: () => random.below(1e6),
    speed: (_, { metres, seconds }) => (metres / seconds).toFixed(2),
    crates: () => 20 + random.below(500),
    weight: (_, { crates }) => crates * random.below(5000),
  });
}

export function texts(rows) {
  const random = seeded(4);
  const words = times(60, () => random.string(LETTERS, 3 + random.below(8)));
  const places = times(rows >> 2, () => `${random.pick(words)} street ${random.string(LETTERS, 8)}`);
  return table(rows, {
    place: () => random.pick(places),
    awkward: () => random.pick(['"two\nlines"', 'bell\x01', '"say ""so"""', '"a,b"', 'é', '', '""']),
    prose: () => times(4 + random.below(12), () => random.pick(words)).join(' '),
    invoice: (row) => (row % 97 === 5 ? random.pick(words) : `INV-${2020 + random.below(4)}-${padded(row, 5)}`),
    hex: () => (random.below(9) === 0 ? '' : `${random.string(HEX, 8)}-${random.string(HEX, 20).toUpperCase()}`),
    handle: () => random.string(LETTERS, 8 + random.below(8)),
    mail: (_, { handle }) => random.pick([`${handle}@example.org`, `www/${handle}`, `${handle.slice(0, 6)}!`]),
    long: () => `1${random.string(DIGITS, 30)}`,
  });
}

function padded(value, digits = 2) {
  return String(value).padStart(digits, '0');
}

export function spellings(rows) {
  const random = seeded(5);
  const instant = () => new Date((random() - 0.3) * 2e12).toISOString();
  const [day, hour, minute] = [() => 1 + random.below(28), () => 1 + random.below(12), () => padded(random.below(60))];
  return table(rows, {
    flag: () => random.pick(['true', 'false']),
    money: () => `"${random.pick(['$', '-$'])}${(random.below(1e9) / 100).toLocaleString('en-US')}"`,
    signed: () => `${random.pick('+-')}${(1 + random.below(1e4) / 100).toFixed(2)}%`,
    code: () => padded(random.below(1e5), 5),
    bare: () => `.${1 + random.below(998)}`,
    date: () => instant().slice(0, 10),
    utc: instant,
    zoned: () => `${instant().slice(0, 19)}${random.pick(['+05:30', '-08:00'])}`,
    american: () => `${hour()}/${day()}/${1990 + random.below(40)} ${hour()}:${minute()} ${random.pick(['AM', 'PM'])}`,
    named: () => `${padded(day())}-${random.pick(MONTHS)}-${padded(random.below(100))}`,
    shouted: () => `${padded(day())}-${random.pick(MONTHS).toUpperCase()}-${1990 + random.below(40)}`,
    clock: () => `${random.below(24)}:${minute()}:${minute()}`,
    quoted: () => `"${random.string(LETTERS, random.below(3))}"`,
  });
}

export function ragged(rows) {
  const random = seeded(6);
  const line = (row) =>
    [row, ' "a\\"b"', ' c', ' 1,5', ' x'].slice(0, row % 50 === 9 ? 1 + random.below(5) : 4).join(';');
  const lineEnd = () => (random.below(20) === 0 ? random.pick(['\n', '\r\n\r\n', '\n'.repeat(20)]) : '\r\n');
  return `\ufeff# a note\r\nid; name; kind; size\r\n\r\n${times(rows, (row) => line(row) + lineEnd()).join('')}last`;
}

/** Lines of any bytes from the space up, which no column can shrink. */
export function noise(rows) {
  const random = seeded(7);
  const line = () => random.bytes(1 + random.below(60)).map((byte) => (byte < 32 ? 44 : byte));
  return Buffer.concat(times(rows, () => [line(), Buffer.from('\n')]).flat());
}
