// The fixtures were written by zstd 1.5: from a file at level 19, from a pipe with no checksum, and from 8 bytes.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openInput } from '../../dist/ingest/input.js';
import { times } from '../support/random.js';

const [FILE, PIPED, TINY] = ['file', 'piped', 'tiny'].map((name) =>
  readFileSync(new URL(`../../fixtures/zstd/${name}.csv.zst`, import.meta.url)),
);
const TEXT = `n,word\n${times(40_001, (row) => `${row % 97},${'abc'[row % 3].repeat(row % 7)}\n`).join('')}`;
const SKIPPABLE = Buffer.from('502a4d1803000000616263', 'hex');

async function unpacked(...parts) {
  const input = await openInput(Buffer.concat(parts));
  const buffer = Buffer.alloc(1 << 20);
  return buffer.toString('latin1', 0, await input.read(buffer).finally(() => input.close()));
}

test('every frame is read, and skippable ones are passed', async () => {
  expect((await unpacked(SKIPPABLE, FILE, TINY, SKIPPABLE, PIPED)) === `${TEXT}a,b\n1,2\n${TEXT}`).toBe(true);
});

test.each([5, 9, 300, FILE.length - 1])('data cut at %i is truncated', async (length) => {
  await expect(unpacked(FILE.subarray(0, length))).rejects.toMatchObject({ kind: 'truncated' });
});

test('no changed byte passes as other text', async () => {
  for (let at = 4; at < FILE.length; at += 13) {
    const outcome = await unpacked(FILE.with(at, FILE[at] ^ 16)).catch((error) => error);
    expect(outcome === TEXT || outcome.name === 'FrcError', `byte ${at}`).toBe(true);
  }
  await expect(unpacked(TINY.with(10, 0x41))).rejects.toThrow(/checksum differs/);
});

test.each([
  ['other bytes after it', [TINY, Buffer.from('more,rows\n')], /other bytes follow/],
  ['a dictionary', [Buffer.from('28b52ffd015807010000', 'hex')], /needs a dictionary/],
  ['a window of 1 GiB', [Buffer.from('28b52ffd00a0010000', 'hex')], /--long=31/],
])('data with %s is refused', async (_, parts, message) => {
  await expect(unpacked(...parts)).rejects.toThrow(message);
});
