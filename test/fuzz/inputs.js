// Input for `compress`: text must come back as it was, and anything else may only fail with an error of frc.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { FrcError, open } from '../../dist/index.js';
import { fixture, generatedTable, ipcOf } from '../arrow/tables.js';
import { ragged, spellings, texts } from '../format/tables.js';
import { extracted, pack, tableOf } from '../support/files.js';
import { seeded, times } from '../support/random.js';
import { DIALECTS, PIECES, splitInChunks } from '../support/split.js';
import { splitFields } from '../support/split-model.js';
import { mutated } from './forge.js';

/** The kernels split as a plain model does, wherever chunks end. */
export async function fuzzSplitter(seed) {
  const random = seeded(seed);
  const dialect = random.pick(Object.values(DIALECTS));
  const pieces = times(2 + random.below(12), () => random.pick(PIECES));
  const text = random.string(pieces, random.below(400));
  const found = await splitInChunks(text, dialect, 1 + random.below(200), random.pick([3, 10_000]));
  assert.deepEqual(found, splitFields(text, dialect));
}

export async function fuzzText(seed) {
  const random = seeded(seed);
  let bytes = Buffer.from(random.pick([ragged, spellings, texts])(4 + random.below(20)));
  for (let round = random.below(12); round >= 0; round--) {
    const at = random.below(bytes.length);
    const added = Buffer.from(random.string(PIECES, random.below(5)), 'latin1');
    bytes = mutated(random, Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at)]));
  }
  const table = await tableOf(bytes, {
    level: random.pick(['fast', 'default']),
    segmentBytes: random.pick([undefined, 500]),
  });
  assert.deepEqual(await extracted(table), bytes);
  await extracted(table, { format: 'jsonl' });
}

let containers;

async function listContainers() {
  const table = generatedTable(1, 20).select(['id', 'word', 'label', 'lists', 'point']);
  return [
    ipcOf(table, 'stream'),
    ipcOf(table),
    fixture('rare-types.feather'),
    fixture('rare-types.arrows'),
    await extracted(await tableOf(ipcOf(table)), { format: 'parquet' }),
    fixture('encodings.parquet'),
    gzipSync(ragged(20)),
    readFileSync(new URL('../../fixtures/zstd/piped.csv.zst', import.meta.url)),
  ];
}

/** Returns whether it was refused. */
export async function fuzzContainer(seed) {
  containers ??= await listContainers();
  const random = seeded(seed);
  const bytes = containers[seed % containers.length];
  try {
    const changed = Buffer.concat([bytes.subarray(0, 8), mutated(random, bytes.subarray(8), true)]);
    await extracted(await open((await pack(changed, { level: 'fast' })).file));
    return false;
  } catch (error) {
    if (error instanceof FrcError) return true;
    throw error;
  }
}
