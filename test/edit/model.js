// A table as a plain list of rows, which changes are checked against.
import { expect } from 'vitest';
import { open } from '../../dist/index.js';
import { extracted, listOf } from '../support/files.js';
import { LETTERS, times } from '../support/random.js';

const HEADER = 'id,city,qty,price,day,note\n';
const CITIES = ['Oslo', 'Lima', 'New York', 'Århus', 'Quito', 'Bern'];
const two = (number) => String(number).padStart(2, '0');

/** `reach` widens the values past those that the table started with. */
const VALUES = {
  city: (random, reach) => (random() < 0.1 * (reach - 1) ? `Town ${random.below(50)}` : random.pick(CITIES)),
  qty: (random, reach) => (random() < 0.05 ? null : random.below(40 * reach ** 3) - 10 * (reach - 1)),
  price: (random, reach) => (random.below(100_000 * reach) + 1) / 100,
  day: (random, reach) => new Date(Date.UTC(2020, 0, 1 + random.below(400 * reach))).toISOString().slice(0, 10),
  note: (random) => random.pick([null, 'a, b', 'say "hi"', 'two\nlines', random.string(LETTERS, 3 + random.below(12))]),
};

function makeRow(random, id, reach = 1) {
  return { id, ...Object.fromEntries(Object.entries(VALUES).map(([name, make]) => [name, make(random, reach)])) };
}

function lineOf({ id, city, qty, price, day, note }) {
  const [year, month, date] = day.split('-');
  const text = /[",\n]/.test(note) ? `"${note.replaceAll('"', '""')}"` : (note ?? '');
  return `${id},${city},${qty ?? 'NA'},$${price.toFixed(2)},${two(date)}/${two(month)}/${year},${text}\n`;
}

export function textOf(rows) {
  return HEADER + rows.map(lineOf).join('');
}

function randomCondition(random, rows) {
  const { id, city, qty, price, day } = rows.length > 0 ? random.pick(rows) : makeRow(random, 0);
  const span = random.pick([3, 60, 700]);
  return random.pick([
    [`id = ${id}`, (row) => row.id === id],
    [`id between ${id} and ${id + span}`, (row) => row.id >= id && row.id <= id + span],
    [`city = '${city}' and qty < 9`, (row) => row.city === city && row.qty !== null && row.qty < 9],
    [`city = '${city}'`, (row) => row.city === city],
    [qty === null ? 'qty is null' : `qty = ${qty}`, (row) => row.qty === qty],
    [`qty > 30 and price <= ${price}`, (row) => row.qty > 30 && row.price <= price],
    [`day = '${day}'`, (row) => row.day === day],
  ]);
}

export class Model {
  constructor(random, count) {
    this.random = random;
    this.nextId = 0;
    this.rows = this.newRows(count, 1);
  }

  newRows(count, reach = 2) {
    return times(count, () => makeRow(this.random, this.nextId++, reach));
  }

  /** Makes one random change, here and through `file`, which is a transaction. */
  async change(file) {
    const { random } = this;
    const kind = random.pick(['objects', 'text', 'update', 'update', 'delete']);
    if (kind === 'objects' || kind === 'text') {
      const rows = this.newRows(random.pick([1, 1, 20, 300]));
      this.rows.push(...rows);
      expect((await file.append(kind === 'text' ? Buffer.from(textOf(rows)) : rows)).rows).toBe(rows.length);
      return;
    }
    const [where, matches] = randomCondition(random, this.rows);
    const { length } = this.rows.filter(matches);
    const set = Object.fromEntries(
      times(1 + random.below(2), () => random.pick(Object.keys(VALUES))).map((name) => [name, VALUES[name](random, 2)]),
    );
    this.rows = this.rows.flatMap((row) => (!matches(row) ? row : kind === 'update' ? { ...row, ...set } : []));
    expect(await (kind === 'update' ? file.update({ set, where }) : file.delete({ where })), where).toEqual({
      rows: length,
    });
  }

  async check(path) {
    const { random, rows } = this;
    const table = await open(path);
    try {
      expect((await table.verify()).problems).toEqual([]);
      const { orderDiscarded, originalBytes } = await table.info();
      const idsOf = async (where) =>
        (await listOf(table.scan({ where, columns: ['id'] }))).flatMap(({ columns }) => [...columns[0].values]);
      const byId = new Map(rows.map((row) => [row.id, row]));
      const stored = await idsOf();
      const listed = orderDiscarded ? stored.map((id) => byId.get(id)) : rows;
      expect(stored.toSorted((a, b) => a - b).join()).toBe(rows.map(({ id }) => id).join());
      expect((await extracted(table)).toString()).toBe(textOf(listed));
      expect(originalBytes).toBe(Buffer.byteLength(textOf(rows)));
      for (const row of times(Math.min(rows.length, 3), () => random.below(rows.length)))
        expect(table.rowSync(row)).toEqual(listed[row]);
      for (const [where, matches] of times(4, () => randomCondition(random, rows)))
        expect(
          (await idsOf(where)).sort((a, b) => a - b),
          where,
        ).toEqual(rows.filter(matches).map(({ id }) => id));
      return stored.map((id) => byId.get(id));
    } finally {
      await table.close();
    }
  }
}
