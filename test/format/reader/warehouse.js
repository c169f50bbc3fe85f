// Follows docs/format-warehouse.md. `payloadAt` gives the payload of the block at a place.
import { inflateRawSync } from 'node:zlib';
import { Bytes, times } from './notation.js';
import { integerOf, valueIn } from './parts.js';

const frontCoded = (bytes, before) => before.slice(0, bytes.uint()) + bytes.string();
const bitAt = (buffer, bit) => (buffer[bit >> 3] >> (bit & 7)) & 1;

function leavesOf(state, payloadAt) {
  function under(place, height) {
    const [bytes, leaves] = [new Bytes(payloadAt(place)), []];
    if (height === 0) return [bytes];
    while (bytes.remaining > 0) {
      bytes.blob();
      bytes.uint();
      leaves.push(...under({ offset: bytes.take(6).readUIntLE(0, 6), length: bytes.uint() }, height - 1));
    }
    return leaves;
  }
  const bytes = new Bytes(Buffer.from(state));
  if (bytes.uint() === 0) return [];
  const height = bytes.u8();
  return under(bytes.place(), height);
}

function readOffsets(bytes) {
  const head = bytes.uint();
  if (head % 2 === 0) {
    let offset = -1;
    return times(head / 2, () => (offset += bytes.uint() + 1));
  }
  const [skipped, bits] = [bytes.uint(), bytes.take(4 * bytes.uint())];
  return times(8 * bits.length, (bit) => (bitAt(bits, bit) ? [32 * skipped + bit] : [])).flat();
}

function readFragments(bytes) {
  const rows = [];
  for (let part = '', segment = 0; bytes.remaining > 0; ) {
    const step = bytes.uint();
    segment = (step % 2 === 1 ? 0 : segment) + Math.floor(step / 2);
    if (step % 2 === 1) part = frontCoded(bytes, part);
    for (const offset of readOffsets(bytes)) rows.push([65_536 * segment + offset, valueIn(part)]);
  }
  return rows;
}

/** Gives the function from a code to its value. */
function readCoding(bytes) {
  const coding = bytes.u8();
  if (coding > 0) {
    const [parts, list] = [[''], coding === 1 ? bytes : new Bytes(inflateRawSync(bytes.rest()))];
    list.list(() => parts.push(frontCoded(list, parts.at(-1))));
    return (code) => valueIn(parts[code]);
  }
  const low = integerOf(bytes.string());
  const [step, count] = times(2, () => BigInt(`0x${bytes.blob().toString('hex')}`));
  return (code) => (code === count + 1n ? null : low + (code - 1n) * step);
}

function readChunk(bytes) {
  const [first, slots, sliced, width] = [bytes.uint(), bytes.uint(), bytes.flag(), bytes.uint()];
  const sliceWords = Math.ceil(slots / 32);
  const bits = bytes.take(4 * (sliced ? width * sliceWords : Math.ceil((slots * width) / 32)));
  const decode = readCoding(bytes);
  bytes.end();
  return times(slots, (slot) => {
    const digits = times(width, (bit) => bitAt(bits, sliced ? 32 * bit * sliceWords + slot : slot * width + bit));
    const code = BigInt(`0b${digits.reverse().join('')}`);
    return code === 0n ? [] : [[first + slot, decode(code)]];
  }).flat();
}

/** `[id, value]` for each row, in the index's order. A join's values are its references. */
export function readIndexedRows(kind, state, payloadAt) {
  return leavesOf(state, payloadAt).flatMap(kind.startsWith('bitmap') ? readFragments : readChunk);
}

/** The values of each row's key, in stored order. */
export function readGroupedRows(state, payloadAt) {
  const rows = [];
  for (const bytes of leavesOf(state, payloadAt)) {
    for (let key = ''; bytes.remaining > 0; ) {
      key = frontCoded(bytes, key);
      const values = key.split(/(?<=\0)/).map(valueIn);
      rows.push(...times(bytes.uint(), () => values));
    }
  }
  return rows;
}
