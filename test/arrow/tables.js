// Generated Arrow tables, made and read by apache-arrow.
import { readFileSync } from 'node:fs';
import * as arrow from 'apache-arrow';
import { extracted } from '../support/files.js';
import { seeded, times } from '../support/random.js';

export const fixture = (name) => readFileSync(new URL(`../../fixtures/arrow/${name}`, import.meta.url));

// What a reader of text might take for a null, a number, a date or padding.
// biome-ignore format: a list
const WORDS = [
  '', ' ', ' a ', 'NA', 'NaN', 'null', '007', '1.50', '1,234', '$5', '12%', 'yes', 'TRUE', '3/4/2024', '2024-01-02',
  '"', '"5"', 'a,b', 'two\r\nlines', '\\', '\0', 'né 😀', '[1]', 'x'.repeat(70),
];
const ODD_DOUBLES = [0x7ff8000000000001n, 0xfff8000000000000n, 0x7ff0000000000000n, 0xfff0000000000000n, 1n << 63n, 1n];

export function generatedTable(seed, rows) {
  const random = seeded(seed);
  const maybe = (make) => (random() < 0.15 ? null : make());
  const values = (type, make) =>
    arrow.vectorFromArray(
      times(rows, () => maybe(make)),
      type,
    );
  const nullBitmap = () => new Uint8Array(random.bytes(8 * Math.ceil(rows / 64)).map((byte) => byte | 0x77));
  const raw = (type, data) =>
    arrow.makeVector(arrow.makeData({ type, length: rows, nullCount: -1, nullBitmap: nullBitmap(), data }));
  const noise = (width) => new Uint8Array(random.bytes(width * rows)).buffer;
  const longs = (make) => BigInt64Array.from(times(rows, make));
  const item = (type) => new arrow.Field('item', type, true);
  const word = () => random.pick(WORDS);
  const usual = word();
  return new arrow.Table({
    id: arrow.makeVector(Int32Array.from(times(rows, (row) => (row * 7919) % 10_007))),
    flag: values(new arrow.Bool(), () => random() < 0.5),
    tiny: raw(new arrow.Int8(), new Int8Array(noise(1))),
    huge: raw(new arrow.Uint64(), new BigUint64Array(noise(8))),
    half: raw(new arrow.Float16(), new Uint16Array(noise(2))),
    single: raw(new arrow.Float32(), new Float32Array(noise(4))),
    double: raw(new arrow.Float64(), new Float64Array(noise(8))),
    odd: raw(
      new arrow.Float64(),
      new Float64Array(longs(() => random.pick([...ODD_DOUBLES, 0n, 0x3ff8000000000000n])).buffer),
    ),
    price: values(new arrow.Float64(), () => (random() < 0.002 ? random() : (random.below(9999) - 99) / 100)),
    money: raw(
      new arrow.Decimal(2, 38),
      new Uint32Array(
        BigInt64Array.from(times(rows, () => [random.bits(40), random.pick([0n, 0n, 5n])]).flat()).buffer,
      ),
    ),
    day: raw(new arrow.DateDay(), Int32Array.from(times(rows, () => random.below(4e6) - 1e6))),
    clock: raw(
      new arrow.TimeMicrosecond(),
      longs(() => BigInt(random.below(86_400)) * 1_000_000n),
    ),
    instant: raw(new arrow.TimestampNanosecond('Europe/Oslo'), new BigInt64Array(noise(8))),
    word: values(new arrow.Utf8(), word),
    mostly: values(new arrow.LargeUtf8(), () => (random() < 0.95 ? usual : word())),
    blob: values(new arrow.Binary(), () => random.bytes(random.below(5))),
    key: values(new arrow.FixedSizeBinary(3), () => random.bytes(3)),
    label: values(new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8()), word),
    lists: values(new arrow.List(item(new arrow.Utf8())), () => times(random.below(3), () => maybe(word))),
    point: values(new arrow.Struct([new arrow.Field('x', new arrow.Float64(), true), item(new arrow.Int64())]), () => ({
      x: maybe(random),
      item: random.bits(63),
    })),
    nothing: values(new arrow.Null(), () => null),
  });
}

export const ipcOf = (table, format = 'file') => Buffer.from(arrow.tableToIPC(table, format));

/** Fixed-width values as their bytes, so that no bit is lost on the way to a JavaScript value. */
function cellsOf(vector) {
  const { type } = vector;
  if (!/^(Float|Decimal|Time|Date)/.test(String(type)))
    return JSON.stringify([...vector], (_, value) =>
      typeof value === 'bigint' ? `${value}` : value instanceof Uint8Array ? [...value] : value,
    );
  return vector.data.flatMap((data) => {
    const bytes = Buffer.from(data.values.buffer, data.values.byteOffset);
    const width = data.values.BYTES_PER_ELEMENT * data.stride;
    return times(data.length, (row) =>
      data.getValid(row) ? bytes.toString('hex', row * width, (row + 1) * width) : null,
    );
  });
}

export function contentsOf(table) {
  return table.schema.fields.map((field, place) => ({
    field: `${field} ${field.nullable}`,
    cells: cellsOf(table.getChildAt(place)),
  }));
}

export async function arrowOf(table, options) {
  return arrow.tableFromIPC(await extracted(table, options));
}

export async function jsonOf(table, options) {
  const text = (await extracted(table, { ...options, format: 'jsonl' })).toString();
  return text.split('\n').slice(0, -1);
}
