import { expect, test } from 'vitest';
import { storeForms } from '../../dist/columns/form-table.js';
import { Arena } from '../../dist/kernels/arena.js';
import { Heap } from '../../dist/kernels/heap.js';
import { assertSameItems } from '../support/agreement.js';
import { seeded, times } from '../support/random.js';

const arena = new Arena(new Heap());
const { heap, kernels } = arena;
const DAY = 86_400_000;
const BARE = { prefix: '', suffix: '' };

function spell(form, values) {
  return arena.scoped((scratch) => {
    const [forms, numbers] = [storeForms(scratch, [form]), scratch.copyIn(values)];
    const [out, spans] = [scratch.allocate(320 * values.length), scratch.allocate(8 * values.length)];
    kernels.spellCells(forms, 1, 0, numbers, 0, values.length, out, spans);
    return times(values.length, (row) =>
      heap.view(heap.u32[spans / 4 + 2 * row], heap.u32[spans / 4 + 2 * row + 1]).toString(),
    );
  });
}

test('the calendar agrees with Date from the year 0 to 9999', () => {
  const wrong = [];
  const [first, last] = [Date.parse('0000-01-01') / DAY, Date.parse('9999-12-31') / DAY];
  for (let days = first; days <= last; days += Math.abs(days) < 50_000 || last - days < 99 ? 1 : 37) {
    const date = new Date(days * DAY);
    const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
    const civil = (year << 16) | (month << 8) | day;
    if (kernels.daysFromCivil(year, month, day) !== days || kernels.civilFromDays(days) !== civil) wrong.push(days);
  }
  expect(wrong).toEqual([]);
});

test('timestamps print as Date does, in any zone and before 1970', () => {
  const random = seeded(1);
  const instants = [0, -1, 1, ...times(2000, () => random.below(2e14) - 6e13)];
  for (const zone of [0, 345, -570]) {
    const form = {
      kind: 'temporal',
      ...BARE,
      pattern: '%Y-%m-%dT%H:%M:%S%fZ',
      days: false,
      minPlaces: 3,
      scale: 3,
      zone,
    };
    const expected = instants.map((instant) => new Date(instant + 60_000 * zone).toISOString());
    assertSameItems(spell(form, BigInt64Array.from(instants, BigInt)), expected, `zone ${zone}`);
  }
});

function modelNumber(value, { sign, scale, minPlaces, minDigits, point, group }) {
  const digits = String(value < 0n ? -value : value).padStart(scale + 1, '0');
  const whole = digits
    .slice(0, digits.length - scale)
    .replace(/^0/, '')
    .padStart(minDigits, '0');
  const fraction = digits
    .slice(digits.length - scale)
    .replace(/0+$/, '')
    .padEnd(minPlaces, '0');
  const lead = value < 0n ? '-' : sign === 'plus' ? '+' : '';
  return lead + whole.replace(/\B(?=(\d{3})+$)/g, group) + (fraction && point + fraction);
}

test('scaled integers print with any sign, padding, point and grouping', () => {
  const random = seeded(2);
  const powers = times(19, (power) => 10n ** BigInt(power)).flatMap((power) => [power, power - 1n, -power]);
  const values = [-(2n ** 63n), 2n ** 63n - 1n, ...powers, ...times(64, (width) => random.bits(width))];
  for (let trial = 0; trial < 200; trial++) {
    const scale = trial % 32;
    const [point, group = ''] = random.pick(['.', ',', '.,', ',.']);
    const form = { kind: 'number', ...BARE, sign: random.pick(['minus', 'plus']), scale, point, group };
    Object.assign(form, { minPlaces: random.below(scale + 1), minDigits: random.pick([0, 1, 1, 5, 25]) });
    const expected = values.map((value) => modelNumber(value, form));
    assertSameItems(spell(form, BigInt64Array.from(values)), expected, JSON.stringify(form));
  }
});

test('short plain numbers print at every scale and padding', () => {
  const random = seeded(4);
  const round = times(10, (power) => 10n ** BigInt(power)).flatMap((power) => [power, power - 1n, -power, 25n * power]);
  const values = [...round, ...times(200, () => BigInt(random.below(2 ** (1 + random.below(27))) - 50))];
  for (let scale = 0; scale <= 8; scale++) {
    for (let minPlaces = 0; minPlaces <= scale + 1; minPlaces++) {
      const form = { kind: 'number', ...BARE, sign: 'minus', scale, point: ',', group: '', minPlaces, minDigits: 1 };
      const expected = values.map((value) => modelNumber(value, form));
      assertSameItems(spell(form, BigInt64Array.from(values)), expected, JSON.stringify(form));
    }
  }
});

test('ISO dates print as Date does, even those that take turns in one slot of the cache', () => {
  const random = seeded(5);
  const days = [0, 4096, 0, -4096, ...times(9000, () => random.below(3_652_425) - 719_528)];
  const form = { kind: 'temporal', ...BARE, pattern: '%Y-%m-%d', days: true, minPlaces: 0, scale: 0, zone: 0 };
  const expected = days.map((day) => new Date(day * DAY).toISOString().slice(0, 10));
  assertSameItems(spell(form, BigInt64Array.from(days, BigInt)), expected, 'dates');
});

test('doubles print as JavaScript prints them', () => {
  const random = seeded(3);
  const anyBits = new Float64Array(BigUint64Array.from(times(5000, () => random.bits(64))).buffer);
  const everyday = times(5000, () =>
    Number((random() * 10 ** (random.below(34) - 10)).toPrecision(1 + random.below(17))),
  );
  const edges = [0, 1e21, 1e-6, 1e-7, 1e23, Number.MIN_VALUE, Number.MAX_VALUE];
  const values = Float64Array.from([...edges, ...anyBits.filter(Number.isFinite), ...everyday]);
  const style = { low: -6, high: 21, letter: 'e', exponentPlus: true, exponentDigits: 1 };
  const form = { kind: 'float', ...BARE, sign: 'minus', point: '.', minPlaces: 0, ...style };
  assertSameItems(spell(form, values), Array.from(values, String), 'doubles');
});
