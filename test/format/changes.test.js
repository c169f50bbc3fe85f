// Holds docs/format-changes.md to the code.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { transaction } from '../../dist/index.js';
import { fileOf } from '../edit/files.js';
import { Model, textOf } from '../edit/model.js';
import { seeded } from '../support/random.js';
import { readFile } from './reader/file.js';

test.each([[{}], [{ key: ['city', 'qty'], order: 'btree' }]])('a changed file restores: %j', async (options) => {
  const model = new Model(seeded(5), 600);
  const path = await fileOf(textOf(model.rows), { ...options, pageSize: 1024 });
  await transaction(path, async (file) => {
    for (let step = 0; step < 6; step++) await model.change(file);
  });
  const { original, root, segments } = readFile(readFileSync(path));
  expect(original.toString()).toBe(textOf(model.rows));
  const { ids, numbers, nextId } = root.edits;
  expect([new Set(ids).size, Math.max(...ids) < nextId]).toEqual([model.rows.length, true]);
  const stored = segments.flatMap(({ rows }) => rows.map(({ number }) => number));
  expect(numbers).toEqual(options.key ? stored.sort((a, b) => a - b) : []);
});
