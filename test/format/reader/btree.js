// Follows docs/format-btree.md. `payloadAt` gives the payload of the block at a place.
import { Bytes, times } from './notation.js';
import { valueIn } from './parts.js';

const frontCoded = (bytes, before) => before.slice(0, bytes.u8()) + bytes.string();
const fixed = (bytes, width) => bytes.take(width).readUIntLE(0, width);
const valuesOf = (stem) => stem.split('\0').map((part) => valueIn(`${part}\0`));

function bitsOf(buffer) {
  let at = 0;
  const bit = () => BigInt((buffer[at >> 3] >> (at++ & 7)) & 1);
  return (width) => times(width, bit).reduceRight((sum, next) => 2n * sum + next, 0n);
}

function readDeltas(bytes, first, count, { idBytes, readId, low, highs }, used) {
  const blocks = Math.ceil((bytes.remaining + 1) / (65 + idBytes));
  const last = blocks > 1 && readId(bytes);
  const primer = times(blocks - 1, (block) => ({ id: readId(bytes), at: 64 * (block + 1) + bytes.u8() }));
  const [codes, ids] = [new Bytes(bytes.rest()), [first]];
  const reached = new Map();
  while (ids.length < count) {
    const digits = [codes.u8()];
    while (digits[0] > 127 && (digits.length === 1 || digits.at(-1) < 128)) digits.push(codes.u8());
    const code = digits.reduce((sum, digit) => 128 * sum + (digit & 127), 0);
    const [offset, span] = [code - (low > 4 ? 128 : 0), highs.length << low];
    const gap = offset < 0 ? code : offset < span ? highs[offset >> low] * 2 ** low + (offset % 2 ** low) : code - span;
    ids.push(ids.at(-1) + gap + 1);
    reached.set(codes.at, ids.at(-1));
  }
  codes.end();
  if (blocks > 1) used.add('primer');
  if (blocks > 1 && (last !== ids.at(-1) || primer.some(({ id, at }) => reached.get(at) !== id)))
    throw new Error('a primer belies its codes');
  return ids.slice(1);
}

function readEliasFano(bytes, first, count) {
  const [low, bits] = [bytes.u8(), bitsOf(bytes.rest())];
  let high = 0;
  return times(count - 1, () => Number(bits(low))).map((lowHalf, at) => {
    while (bits(1) === 0n) high++;
    return first + at + 1 + high * 2 ** low + lowHalf;
  });
}

function readLeaf(bytes, used) {
  const [coding, slotBytes, idBytes, base] = [bytes.u8(), bytes.u8(), bytes.u8(), fixed(bytes, 6)];
  const [low, highs] = coding === 2 ? [bytes.uint(), bytes.list(() => bytes.uint())] : [0, []];
  const [slot, readId] = [() => fixed(bytes, slotBytes), (from) => base + fixed(from, idBytes)];
  const stems = bytes.uint();
  const groups = bytes.list(() => ({ first: slot(), end: slot() }));
  const slots = times(Math.ceil(stems / 16), slot);
  const prefixes = bytes.take(groups.at(-1)?.end ?? 0).toString('latin1');
  const records = new Bytes(bytes.rest());
  if (groups.length > 0) used.add('prefixes');
  const lists = times(stems, (stem) => {
    if (stem % 16 === 0 && slots[stem / 16] !== records.at) throw new Error('a slot is amiss');
    const [group, head] = [groups.findLastIndex(({ first }) => first <= stem), records.uint()];
    const key = valuesOf(
      prefixes.slice(groups[group - 1]?.end, groups[group]?.end) + records.take(head >> 1).toString('latin1'),
    );
    const first = readId(records);
    if (head % 2 === 0) return [[first, key]];
    used.add(`coding ${coding}`);
    const count = records.uint();
    const rest =
      coding === 0
        ? times(count - 1, () => readId(records))
        : (coding === 3 ? readEliasFano : readDeltas)(
            new Bytes(records.blob()),
            first,
            count,
            { idBytes, readId, low, highs },
            used,
          );
    return [first, ...rest].map((id) => [id, key]);
  });
  records.end();
  return lists.flat();
}

function entriesUnder(place, payloadAt, used) {
  const bytes = new Bytes(payloadAt(place));
  if (bytes.u8() === 0) return readLeaf(bytes, used);
  let stem = '';
  const children = bytes.list((at) => {
    const [child, rows] = [{ offset: fixed(bytes, 6), length: bytes.uint() }, bytes.uint()];
    if (at > 0) [stem] = [frontCoded(bytes, stem), bytes.uint()];
    const entries = entriesUnder(child, payloadAt, used);
    if (entries.length !== rows) throw new Error('a child has other rows');
    return entries;
  });
  bytes.end();
  return children.flat();
}

function readFrame(bytes, count) {
  const [least, nulls, width] = [valueIn(bytes.string()), bytes.flag(), bytes.uint()];
  const bits = bitsOf(bytes.take(Math.ceil((count * width) / 8)));
  return times(count, () => bits(width)).map((code) => (nulls && code === 0n ? null : least + code - BigInt(nulls)));
}

function pagesUnder(place, payloadAt, isText) {
  const bytes = new Bytes(payloadAt(place));
  const [height, count] = [bytes.u8(), bytes.uint()];
  const [rows, offsets, lengths] = times(height > 1 ? 3 : 1, () => readFrame(bytes, count).map(Number));
  const columns = isText.map((text) => {
    let part = '';
    const next = () => {
      part = frontCoded(bytes, part);
      return valueIn(part);
    };
    return text ? times(2 * count, next) : readFrame(bytes, 2 * count);
  });
  bytes.end();
  const keyAt = (at) => columns.map((values) => values[at]);
  return rows.flatMap((own, at) =>
    height > 1
      ? pagesUnder({ offset: offsets[at], length: lengths[at] }, payloadAt, isText)
      : [{ rows: own, first: keyAt(2 * at), last: keyAt(2 * at + 1) }],
  );
}

/** Gives `entries` as [id, values], with the parts of the format that they `used`; or for a sorted table, its `pages`. */
export function readBtree(state, payloadAt, isText) {
  const [bytes, used] = [new Bytes(state), new Set()];
  const [sorted, , height, root] = [bytes.flag(), bytes.uint(), bytes.u8(), bytes.place()];
  bytes.end();
  if (sorted) return { height, pages: pagesUnder(root, payloadAt, isText) };
  return { height, entries: entriesUnder(root, payloadAt, used), used };
}
