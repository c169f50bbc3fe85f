// The snapshots of this folder hold what programs may rely on. `npm run snapshots` rewrites them: a line may be
// added or widened, but none may go.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { declarationOf, ENTRIES, exportsOf, unexportedTypes } from './entries.js';

test('the exports and their types are as recorded', async () => {
  const parts = [];
  for (const entry of ENTRIES) {
    const values = Object.keys(await import(entry.code)).sort();
    parts.push(`// ${entry.name}, which at run time has: ${values.join(', ')}`, ...exportsOf(entry).map(declarationOf));
  }
  parts.push('// Reached, but not exported', ...unexportedTypes().map(declarationOf));
  await expect(`${parts.join('\n\n')}\n`).toMatchFileSnapshot('snapshots/library.txt');
});

test("the library's page names every export", () => {
  const page = readFileSync(new URL('../../docs/library.md', import.meta.url), 'utf8');
  const names = ENTRIES.flatMap(exportsOf).map(({ name }) => name);
  expect(names.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
