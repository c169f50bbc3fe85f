import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { REFERENCE, referencePage } from '../../scripts/reference/page.js';

test('the command reference is up to date', async () => {
  expect(readFileSync(REFERENCE, 'utf8'), 'npm run reference rewrites it').toBe(await referencePage());
});
