// The two ends of a file. Numbers are little-endian.
//
//   head:  | magic: 8 | version: u32 | CRC-32 of both | commit slot | commit slot |
//   slot:  | committed length: u64 | its CRC-32 |         A length of 0 says that the tail ends the file.
//   tail:  | length of the root block before it: u32 | its CRC-32 | "FRPG" |
import { crc32 } from 'node:zlib';
import { checkStored, FrcError } from '../errors.js';
import type { BlockPlace } from './block.js';
import type { ByteSource } from './source.js';

export const FORMAT_VERSION = 1;
export const HEAD_BYTES = 40;
export const TAIL_BYTES = 12;

const MAGIC = Buffer.from('\x89FRPG\r\n\x1a', 'latin1');
const END_MARK = Buffer.from('FRPG');
const SLOTS = [16, 28];

function seal(bytes: Buffer, start: number, length: number): void {
  bytes.writeUInt32LE(crc32(bytes.subarray(start, start + length)), start + length);
}

function isSealed(bytes: Buffer, start: number, length: number): boolean {
  return bytes.readUInt32LE(start + length) === crc32(bytes.subarray(start, start + length));
}

export function fileHead(): Buffer {
  const head = Buffer.alloc(HEAD_BYTES);
  head.set(MAGIC);
  head.writeUInt32LE(FORMAT_VERSION, MAGIC.length);
  seal(head, 0, 12);
  for (const slot of SLOTS) seal(head, slot, 8);
  return head;
}

export function fileTail(rootLength: number): Buffer {
  const tail = Buffer.alloc(TAIL_BYTES);
  tail.writeUInt32LE(rootLength);
  seal(tail, 0, 4);
  tail.set(END_MARK, 8);
  return tail;
}

function readCommittedLength(source: ByteSource): number {
  const head = Buffer.alloc(Math.min(HEAD_BYTES, source.size));
  source.read(0, head);
  if (head.length === 0 || !MAGIC.subarray(0, head.length).equals(head.subarray(0, MAGIC.length))) {
    throw new FrcError(
      'unsupported',
      `${head.length === 0 ? 'it is empty, and so ' : 'it is '}not a .frpage file; frc compress makes one from a table`,
    );
  }
  if (head.length < HEAD_BYTES) throw new FrcError('truncated', `it has only ${source.size} bytes`);
  const version = head.readUInt32LE(MAGIC.length);
  const sealed = isSealed(head, 0, 12);
  if (version !== FORMAT_VERSION) {
    const cause = sealed ? 'a newer frc wrote it' : 'it is damaged, or a newer frc wrote it';
    throw new FrcError(
      sealed ? 'unsupported' : 'corrupt',
      `its format version is ${version} and this frc reads version ${FORMAT_VERSION}: ${cause}; try upgrading frc`,
    );
  }
  checkStored(sealed && SLOTS.every((slot) => isSealed(head, slot, 8)), 'the first 40 bytes fail their checksums');
  return Math.max(...SLOTS.map((slot) => Number(head.readBigUInt64LE(slot)))) || source.size;
}

/** Checks both ends of the file, and returns where its root block lies. */
export function findRoot(source: ByteSource): BlockPlace {
  const end = readCommittedLength(source);
  const tail = Buffer.alloc(TAIL_BYTES);
  if (end <= source.size && end >= HEAD_BYTES + TAIL_BYTES) source.read(end - TAIL_BYTES, tail);
  const [marked, sealed] = [tail.subarray(8).equals(END_MARK), isSealed(tail, 0, 4)];
  if (!marked && !sealed)
    throw new FrcError('truncated', `its ${source.size} bytes do not end as a .frpage file does; copy it again`);
  checkStored(marked && sealed, 'the last 12 bytes fail their check');
  const length = tail.readUInt32LE(0);
  return { offset: end - TAIL_BYTES - length, length };
}
