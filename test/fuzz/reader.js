// Changes one block of a file, puts its checksum right, and reads the file in every way. Only frc's errors may come.
import { tableToIPC } from 'apache-arrow';
import { ByteReader } from '../../dist/bytes/reader.js';
import { createIndex, deleteRows, FrcError, open, update } from '../../dist/index.js';
import { sealBlocks } from '../../dist/store/block.js';
import { generatedTable } from '../arrow/tables.js';
import { blocksOf, built, repaired, salesText } from '../damage/specimens.js';
import { floats, integers, noise, ragged, related, spellings, texts } from '../format/tables.js';
import { seeded } from '../support/random.js';
import { Forgery, mutated, packed, SQUEEZED, unpacked } from './forge.js';

const indexed = (kind, ...key) => [salesText(200), {}, (path) => createIndex(path, { kind, key, pageSize: 256 })];
const RECIPES = [
  ...[integers, floats, related, texts, spellings, ragged, noise].flatMap((table) =>
    ['fast', 'default', 'best'].map((level) => () => [table(level === 'default' ? 600 : 150), { level }]),
  ),
  () => [salesText(300), { order: 'gbpack', key: ['amount', 'id'], pageSize: 1024 }],
  () => [Buffer.from(`\ufeff${salesText(90)}`, 'utf16le'), { order: 'btree', key: ['city'], segmentBytes: 900 }],
  () => [tableToIPC(generatedTable(1, 30), 'stream'), {}],
  () => indexed('btree', 'city', 'amount'),
  () => indexed('btree', 'id'),
  () => [
    salesText(60),
    { order: 'btree', key: ['amount'] },
    (path) => deleteRows(path, { where: 'id = 9' }),
    (path) => update(path, { set: { city: 'x' }, where: 'id < 3' }),
  ],
  () => indexed('rtree', 'id', 'amount'),
  () => indexed('bitmap', 'city'),
  () => indexed('bitsliced', 'amount'),
  () => indexed('projection', 'city'),
  () => indexed('groupset', 'city').with(1, { order: 'btree', key: ['city'] }),
];
/** A few bytes can rightly stand for a great many rows, so a read stops after this many pieces. */
const MAX_PIECES = 4;
const MAX_WHOLE_ROWS = 100_000;

const specimens = [];

function forged(random, file) {
  const all = blocksOf(file);
  const favoured = all.some(({ kind }) => kind === 'index') ? ['index', 'root'] : ['page', 'segment'];
  const { kind } = random() < 0.6 ? { kind: random.pick(favoured) } : random.pick(all);
  const block =
    kind === 'root'
      ? all.findLast((other) => other.kind === kind)
      : random.pick(all.filter((other) => other.kind === kind));
  let { payload } = block;
  if (kind === 'root') return new Forgery(file).finish(packed(mutated(random, unpacked(payload))));
  if (SQUEEZED.includes(kind) && random() < 0.95) payload = packed(mutated(random, unpacked(payload)));
  else if (kind === 'piece' && random() < 0.7) {
    const head = new ByteReader(payload);
    for (let field = 0; field < 4; field++) head.uint();
    payload = Buffer.concat([
      payload.subarray(0, head.position),
      packed(mutated(random, unpacked(head.raw(head.remaining)))),
    ]);
  } else {
    const changed = sealBlocks([[kind, mutated(random, payload, true)]]);
    return Buffer.from(file).fill(changed, block.offset, block.offset + block.length);
  }
  return new Forgery(file).replace(block, payload).finish();
}

async function drain(pieces) {
  let count = 0;
  for await (const _ of pieces) if (++count === MAX_PIECES) break;
}

function readsOf(random, table, file, sample) {
  const name = random.pick(Object.keys(sample).slice(0, 16));
  const literal = typeof sample[name] === 'number' ? sample[name] : `'${String(sample[name]).replaceAll("'", "''")}'`;
  const where = `"${name}" ${random.pick(['=', '<', '>='])} ${literal}`;
  const whole = [
    () => table.verify(),
    () => drain(table.extract({ threads: 1 })),
    () =>
      drain(table.extract({ format: random.pick(['jsonl', 'csv', 'arrow', 'arrow-stream', 'parquet']), threads: 1 })),
    () => drain(table.scan({ where })),
    () => drain(table.extract({ where: "city = 'città b' and amount > 5000000 and id < 150", threads: 1 })),
    () => drain(table.extract({ key: { [name]: sample[name] }, threads: 1 })),
    () => random() < 0.1 && repaired(file),
  ];
  return [
    () => table.row(random.below(table.rowCount)),
    () => table.info(),
    () => drain(table.scan({ pages: { start: 0 } })),
    ...(table.rowCount <= MAX_WHOLE_ROWS ? whole : []),
  ];
}

/** Returns how many of its steps were refused, or -1 if the file was. */
export async function fuzzReader(seed) {
  const random = seeded(seed);
  const recipe = seed % RECIPES.length;
  specimens[recipe] ??= await built(...RECIPES[recipe]()).then(async (states) => ({
    file: states.at(-1),
    sample: await (await open(states[0])).row(7),
  }));
  const file = forged(random, specimens[recipe].file);
  let refused = 0;
  const attempt = async (step) => {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof FrcError)) throw error;
      refused++;
    }
  };
  const table = await attempt(() => open(file));
  if (table === undefined) return attempt(() => repaired(file)).then(() => -1);
  for (const read of readsOf(random, table, file, specimens[recipe].sample)) await attempt(read);
  return refused;
}
