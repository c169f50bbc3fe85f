// docs/format.md, "The file".
import { crc32 } from 'node:zlib';
import { readDescription } from './description.js';
import { inEncoding } from './encoding.js';
import { Bytes } from './notation.js';
import { readNotes } from './notes.js';
import { readRoot } from './root.js';
import { readPiece, readSegment } from './segment.js';

const MAGIC = '89465250470d0a1a';
const KINDS = [
  'description',
  'piece',
  'segment',
  'page',
  'summary',
  'directory',
  'node',
  'root',
  'notes',
  'index',
  'runs',
];
const FIRST_KIND = 0xf1;

/** The bytes before a CRC. */
function checked(bytes) {
  const body = bytes.subarray(0, -4);
  if (crc32(body) !== bytes.readUInt32LE(body.length)) throw new Error('a checksum differs');
  return body;
}

function findRoot(file) {
  const head = checked(file.subarray(0, 16));
  if (head.toString('hex', 0, 8) !== MAGIC || head.readUInt32LE(8) !== 1) throw new Error('not a file of version 1');
  const lengths = [16, 28].map((at) => Number(checked(file.subarray(at, at + 12)).readBigUInt64LE()));
  const tail = (Math.max(...lengths) || file.length) - 12;
  if (file.toString('latin1', tail + 8, tail + 12) !== 'FRPG') throw new Error('the tail is missing');
  const length = checked(file.subarray(tail, tail + 8)).readUInt32LE();
  return { offset: tail - length, length };
}

function inFirstOrder(segments, { order, edits }) {
  const rows = segments.flatMap((segment) => segment.rows).sort((a, b) => a.number - b.number);
  const text = Buffer.from((segments[0]?.lead ?? '') + rows.map((row) => row.text).join(''), 'latin1');
  if (!edits && crc32(text) !== order.crc) throw new Error('the restored order fails its check');
  return text;
}

/** Gives the `original` bytes, what the file says about them, and the names of the parts of the format it `used`. */
export function readFile(file) {
  const used = new Set();
  function block({ offset, length }, kind) {
    const body = checked(file.subarray(offset, offset + length));
    if (KINDS[body[0] - FIRST_KIND] !== kind || body.readUInt32LE(1) !== length - 9)
      throw new Error(`no ${kind} block`);
    used.add(`${kind} block`);
    return new Bytes(body.subarray(5));
  }

  const root = readRoot(block(findRoot(file), 'root').unsqueeze(), block);
  const description = readDescription(block(root.description, 'description').unsqueeze());
  let strings = [];
  for (const place of root.pieces) {
    const piece = readPiece(block(place, 'piece'), strings.length);
    if (piece.frontCoded) used.add('front coding');
    strings = strings.concat(piece.strings);
  }
  const segments = root.directories.map((place) =>
    readSegment(place, { block, strings, used, dialect: description.dialect, typed: description.typed }),
  );
  const texts = root.order.numbered ? [inFirstOrder(segments, root)] : segments.map(({ text }) => text);
  const whole = Buffer.concat([description.preamble, ...texts]);
  if (!description.typed && whole.length !== root.originalBytes) throw new Error('the original has another length');
  const original = root.encoding ? inEncoding(whole, root) : whole;
  const notes = root.notes.map((place) => readNotes(block(place, 'notes').unsqueeze()));
  const payloadAt = (place) => block(place, 'index').rest();
  return { original, notes, root, description, segments, used, payloadAt };
}
