import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pack } from '../support/files.js';

const [NEXT_I32, NEXT_I64] = [0x15, 0x16];
/** After `PAR1`, the first page's type and its unpacked length. */
const LENGTH_FIELD = 8;

test('a page whose length has another Thrift type gets a clear error', async () => {
  const bytes = readFileSync(new URL('../../fixtures/arrow/polars.parquet', import.meta.url));
  expect(bytes[LENGTH_FIELD]).toBe(NEXT_I32);
  bytes[LENGTH_FIELD] = NEXT_I64;
  await expect(pack(bytes)).rejects.toMatchObject({
    kind: 'corrupt',
    message: expect.stringContaining('a page has no length'),
  });
});
