// Holds the format pages to the code: a reader that follows only them must restore what frc writes.
import { expect, test } from 'vitest';
import { INTEGER_ENCODINGS as SHIPPED_INTEGERS } from '../../dist/encodings/integers/registry.js';
import { TEXT_ENCODINGS as SHIPPED_TEXT } from '../../dist/encodings/text/registry.js';
import { pack } from '../support/files.js';
import { readFile } from './reader/file.js';
import { FORMS } from './reader/forms.js';
import { INTEGER_ENCODINGS } from './reader/integers.js';
import { TEXT_ENCODINGS } from './reader/text.js';
import * as tables from './tables.js';

/** The reference decoders of the best level are slow. */
const ROWS = { fast: 2000, default: 2000, best: 100 };

/** Returns the names of the parts of the format that the file used. */
async function restore(input, options) {
  const { original, used } = readFile((await pack(input, options)).file);
  expect(original.toString('latin1')).toBe(Buffer.from(input).toString('latin1'));
  return [...used];
}

async function restoreAll(level) {
  const used = [];
  for (const make of Object.values(tables)) used.push(...(await restore(make(ROWS[level]), { level })));
  return used;
}

test('the reader knows as many encodings as frc has', () => {
  const ids = (encodings) => encodings.map(({ id }) => id).sort((a, b) => a - b);
  expect([...Object.keys(INTEGER_ENCODINGS).keys()]).toEqual(ids(SHIPPED_INTEGERS));
  expect([...Object.keys(TEXT_ENCODINGS).keys()]).toEqual(ids(SHIPPED_TEXT));
});

test('fast files restore, with every form', async () => {
  const wanted = [...Object.keys(FORMS).map((name) => `${name} form`), 'plain', 'front coding', 'lines'];
  const used = await restoreAll('fast');
  expect(wanted.filter((name) => !used.includes(name))).toEqual([]);
});

test('default files restore, with every encoding that the other levels do not cover', async () => {
  const used = [...(await restoreAll('default')), 'plain', 'entropy'];
  expect(Object.keys({ ...INTEGER_ENCODINGS, ...TEXT_ENCODINGS }).filter((name) => !used.includes(name))).toEqual([]);
});

test('best files restore', async () => {
  expect(await restoreAll('best')).toContain('entropy');
});

test('a file of many segments restores, through tree nodes and shared dimension tables', async () => {
  const rows = Array.from({ length: 6000 }, (_, row) => `${row},town ${'abcdefgh'[row % 2]}${'x'.repeat(row >> 9)}\n`);
  const used = await restore(`id,town\n${rows.join('')}`, { segmentBytes: 300 });
  expect(used).toEqual(expect.arrayContaining(['node block', 'dimension']));
});

test('a sorted file restores through its row numbers', async () => {
  const rows = Array.from({ length: 900 }, (_, row) => `${(row * 37) % 101},${'xyz'[row % 3]},${row % 7}`);
  const text = `a,b,c\n\n${rows.join('\n')}`;
  const { original, root } = readFile(
    (await pack(text, { order: 'gray', key: ['b/c', 'a'], segmentBytes: 3000 })).file,
  );
  expect(original.toString()).toBe(text);
  expect(root.order).toMatchObject({ kind: 4, quality: false, numbered: true, searchable: true, key: [[1, 2], [0]] });
});

test.each(['', 'a,b\n', 'one\n\ntwo', 'a,b\n1,2\n\n\n'])('%j restores', async (text) => {
  expect(await restore(text)).toContain('root block');
});

test('names, evidence of types and bounds read as the pages say', async () => {
  const text = 'price,"say ""hi""",day\n1.50,apple pie,1970-01-03\n-2.25,apricot,1970-01-11\n,apple,1970-01-05\n';
  const { description, root, segments } = readFile((await pack(text, { level: 'fast', pageSize: 2048 })).file);
  expect(description).toMatchObject({ level: 0, pageSize: 2048, names: ['price', 'say "hi"', 'day'] });
  expect(root.columns).toEqual([
    { seen: 2 + 512, places: 2 },
    { seen: 8, places: 0 },
    { seen: 64, places: 0 },
  ]);
  expect(segments[0].bounds).toMatchObject([
    [{ unit: 0, scale: 2, nulls: 1, numbers: [-225n, 150n] }],
    [{ nulls: 0, parts: 2 + 4, texts: ['apple', 'aprico'] }],
    [{ unit: 4, nulls: 0, numbers: [2n, 10n] }],
  ]);
});
