// A short run of each fuzzer. scripts/fuzz.js runs them for longer.
import { expect, test } from 'vitest';
import { fuzzContainer, fuzzSplitter, fuzzText } from './inputs.js';
import { fuzzReader } from './reader.js';

async function outcomes(fuzz, count) {
  const results = [];
  for (let seed = 0; seed < count; seed++)
    results.push(await fuzz(seed).catch((cause) => Promise.reject(new Error(`seed ${seed} fails`, { cause }))));
  return results;
}

test('any text splits as the model does', () => outcomes(fuzzSplitter, 500));

test('a table with any bytes changed comes back', () => outcomes(fuzzText, 20));

test('changed Arrow, Parquet, gzip and zstd input is read or refused', async () => {
  expect(new Set(await outcomes(fuzzContainer, 48))).toEqual(new Set([true, false]));
});

test('a forged block reaches the decoders, and is read or refused', async () => {
  const opened = (await outcomes(fuzzReader, 100)).filter((refused) => refused >= 0);
  expect(opened.length).toBeGreaterThan(70);
});
