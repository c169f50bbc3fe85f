import { expect, it } from 'vitest';
import { partAt, partOf, partOfSafeInteger, valueOfPart } from '../../dist/indexes/key-part.js';
import { sortedEntries } from '../../dist/indexes/sorted-entries.js';
import { Workspace } from '../../dist/order/workspace.js';
import { seeded, times } from '../support/random.js';
import { COLUMNS } from './conformance.js';
import { ModelTable } from './model.js';

it.each(Object.keys(COLUMNS))('gives parts of %s values that sort as they do, and lead back to them', (name) => {
  const random = seeded(1);
  for (let trial = 0; trial < 300; trial++) {
    const [left, right] = times(2, () => COLUMNS[name].draw(random));
    expect(valueOfPart(partOf(left))).toBe(left);
    expect(partOf(left).indexOf('\0')).toBe(partOf(left).length - 1);
    expect(partOf(left) < partOf(right)).toBe(left !== null && (right === null || left < right));
  }
});

it('gives a safe integer the part of its bigint', () => {
  for (const edge of times(54, (bits) => 2 ** bits))
    for (const value of [edge - 1, 1 - edge, edge / 2, -edge / 2].filter(Number.isInteger))
      expect(partOfSafeInteger(value)).toBe(partOf(BigInt(value)));
});

it.each([undefined, 1024 * 1024])('sorts entries by key and then by id, in a memory of %s', async (memory) => {
  const random = seeded(2);
  const key = [COLUMNS.few, COLUMNS.text];
  const table = new ModelTable(
    key.map((column) => [column]),
    times(20_000, () => key.map(({ draw }) => draw(random))),
  );
  for (const row of table.rows) row.id = random.below(2 ** 20) * 2 ** 16 + row.id;
  const found = [];
  const workspace = new Workspace(memory);
  for await (const { keys, ids } of sortedEntries(workspace, table.batches()))
    for (const [row, id] of ids.entries()) found.push([partAt(keys, row), id]);
  workspace.close();
  const wanted = table.rows.map(({ id, values }) => [values.map(partOf).join(''), id]);
  expect(found).toEqual(wanted.sort((a, b) => (a[0] === b[0] ? a[1] - b[1] : a[0] < b[0] ? -1 : 1)));
});
