// docs/format.md, "Root".
import { readCatalog } from './catalog.js';
import { times } from './notation.js';

function readEntries(bytes, height, weights, block) {
  return bytes
    .list(() => ({ ...bytes.place(), weights: Array.from({ length: weights }, () => bytes.uint()) }))
    .flatMap((entry) => (height === 0 ? entry : readEntries(block(entry, 'node'), height - 1, weights, block)));
}

function readOrder(bytes) {
  const kind = bytes.u8();
  if (kind === 0) return { kind };
  const [quality, numbered, searchable, crc] = [bytes.flag(), bytes.flag(), bytes.flag(), bytes.uint()];
  return { kind, quality, numbered, searchable, crc, key: bytes.list(() => bytes.list(() => bytes.uint())) };
}

function readEncoding(bytes) {
  const name = bytes.string();
  return name && { name, plainBytes: bytes.uint(), originalBytes: bytes.uint(), crc: bytes.uint() };
}

// docs/format-changes.md, "Edits".
function readEdits(bytes, readTree, block) {
  const readRuns = () =>
    readTree(1).flatMap((place) => {
      const runs = block(place, 'runs');
      let end = 0;
      return runs
        .list(() => {
          const [start, length] = [end + Number(runs.int()), runs.uint()];
          end = start + length;
          return times(length, (step) => start + step);
        })
        .flat();
    });
  const [nextSegment, nextId, nextNumber] = times(3, () => bytes.uint());
  const [ended, ids, numbers] = [bytes.flag(), readRuns(), readRuns()];
  const tables = bytes.list(() => bytes.list(() => [bytes.uint(), bytes.uint()]));
  return { nextSegment, nextId, nextNumber, ended, ids, numbers, tables };
}

export function readRoot(bytes, block) {
  const readTree = (weights) => readEntries(bytes, bytes.u8(), weights, block);
  const root = {
    description: bytes.place(),
    originalBytes: bytes.uint(),
    columns: bytes.list(() => ({ seen: bytes.uint(), places: bytes.uint() })),
    directories: readTree(3),
    pieces: readTree(1),
    order: readOrder(bytes),
    encoding: readEncoding(bytes),
    notes: bytes.remaining > 0 ? readTree(1) : [],
    indexes: bytes.remaining > 0 ? readCatalog(bytes) : [],
    edits: bytes.remaining > 0 ? readEdits(bytes, readTree, block) : undefined,
  };
  bytes.end();
  return root;
}
