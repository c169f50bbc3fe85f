// Three generated tables, and a writer that spells them in any of the ways that people save them.
import { seeded, times } from '../support/random.js';

const ROWS = 400;
const DAY = 86_400_000;
const START = Date.UTC(2023, 0, 1);

/** Each column has a kind, which says how a style spells it, and a maker of values. */
function generate(seed, columns) {
  const random = seeded(seed);
  const makers = Object.values(columns(random));
  return {
    names: Object.keys(columns(random)),
    kinds: makers.map(([kind]) => kind),
    rows: times(ROWS, (row) => makers.map(([, make]) => make(row))),
  };
}

export const TABLES = {
  orders: generate(1, (random) => ({
    id: ['integer', (row) => 100_000 + row],
    customer: ['text', () => random.pick(['José Núñez', 'Lee, Ann', 'Zoë "Zo" Park', "Sean O'Neil", 'Müller; Söhne'])],
    placed: ['date', (row) => new Date(START + row * DAY)],
    total: ['amount', () => (random.below(900_000) - 20_000) / 100],
    paid: ['boolean', () => random() < 0.7],
    units: ['integer', () => (random() < 0.1 ? null : random.below(40))],
  })),
  readings: generate(2, (random) => ({
    station: ['text', () => random.pick(['Tromsø', 'Malmö', 'Århus', 'Besançon'])],
    taken: ['timestamp', (row) => new Date(START + row * 7_654_000)],
    humidity: ['share', () => random.below(1000) / 10],
    cost: ['amount', () => (random() < 0.2 ? null : random.below(2_000_000) / 100)],
    checked: ['boolean', () => random() < 0.5],
  })),
  towns: generate(3, (random) => ({
    code: ['text', (row) => String(7 * row).padStart(5, '0')],
    people: ['integer', () => random.below(3_000_000)],
    founded: ['date', () => new Date(START - random.below(18_000) * DAY)],
    rented: ['share', () => random.below(10_000) / 100],
    remark: ['text', () => random.pick(['café on the square', 'two\nlines', 'a|b', 'C:\\maps', null, null])],
  })),
};

const english = (date, options) => date.toLocaleString('en-US', { timeZone: 'UTC', ...options });

/** Fills in `{Y}`, `{m}` and the like. */
export const dateAs = (pattern) => (date) => {
  const [Y, m, d, H, M, S] = date.toISOString().split(/\D/);
  const fields = {
    Y,
    m,
    d,
    H,
    M,
    S,
    y: Y.slice(2),
    n: Number(m),
    e: Number(d),
    l: H % 12 || 12,
    p: H < 12 ? 'AM' : 'PM',
  };
  const words = { b: { month: 'short' }, B: { month: 'long' }, a: { weekday: 'short' } };
  return pattern.replace(/\{(\w)\}/g, (_, letter) => fields[letter] ?? english(date, words[letter]));
};

export const numberAs = (point, group) => (value) => {
  const [whole, fraction] = String(value).split('.');
  return whole.replace(/\B(?=(\d{3})+$)/g, group) + (fraction ? point + fraction : '');
};

const CLEAN = {
  delimiter: ',',
  newline: '\n',
  quote: '"',
  escaped: (text, quote) => text.replaceAll(quote, quote + quote),
  null: '',
  text: String,
  integer: String,
  amount: String,
  share: String,
  boolean: String,
  date: dateAs('{Y}-{m}-{d}'),
  timestamp: dateAs('{Y}-{m}-{d}T{H}:{M}:{S}'),
  fields: (fields) => fields,
  lines: (lines) => lines,
  encode: (text) => Buffer.from(text),
};

export function save({ names, kinds, rows }, changes = {}) {
  const style = { ...CLEAN, ...changes };
  const { delimiter, quote, newline } = style;
  const field = (text) => {
    const special = [delimiter.trim() || delimiter, quote, '\n'].some((mark) => text.includes(mark));
    return special || style.quoteAll ? quote + style.escaped(text, quote) + quote : text;
  };
  const spell = (value, at) => (value !== null ? style[kinds[at]](value) : kinds[at] === 'text' ? '' : style.null);
  const records = [names, ...rows.map((values) => values.map(spell))];
  const lines = style.lines(records.map((cells) => style.fields(cells.map(field)).join(delimiter)));
  return style.encode(lines.join(newline) + newline);
}
