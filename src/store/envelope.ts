// The two ends of a file. Numbers are little-endian.
//
//   head:  | magic: 8 | version: u32 | CRC-32 of both | commit slot | commit slot |
//   slot:  | committed length: u64 | its CRC-32 |         A length of 0 says that the tail ends the file.
//   tail:  | length of the root block before it: u32 | its CRC-32 | "FRPG" |
import { crc32 } from 'node:zlib';
import { checkStored, FrcError } from '../errors.js';
import type { BlockPlace } from './block.js';
import { type ByteSource, memorySource } from './source.js';

const FORMAT_VERSION = 1;
export const HEAD_BYTES = 40;
export const TAIL_BYTES = 12;

export const MAGIC = Buffer.from('\x89FRPG\r\n\x1a', 'latin1');
const END_MARK = Buffer.from('FRPG');
export const SLOTS = [16, 28];

function seal(bytes: Buffer, start: number, length: number): void {
  bytes.writeUInt32LE(crc32(bytes.subarray(start, start + length)), start + length);
}

function isSealed(bytes: Buffer, start: number, length: number): boolean {
  return bytes.readUInt32LE(start + length) === crc32(bytes.subarray(start, start + length));
}

export function commitSlot(length: number): Buffer {
  const slot = Buffer.alloc(12);
  slot.writeBigUInt64LE(BigInt(length));
  seal(slot, 0, 8);
  return slot;
}

export function fileHead(): Buffer {
  const head = Buffer.alloc(HEAD_BYTES);
  head.set(MAGIC);
  head.writeUInt32LE(FORMAT_VERSION, MAGIC.length);
  seal(head, 0, 12);
  for (const slot of SLOTS) head.set(commitSlot(0), slot);
  return head;
}

export function fileTail(rootLength: number): Buffer {
  const tail = Buffer.alloc(TAIL_BYTES);
  tail.writeUInt32LE(rootLength);
  seal(tail, 0, 4);
  tail.set(END_MARK, 8);
  return tail;
}

function slotsIn(head: Buffer): Commit['slots'] {
  return SLOTS.map((slot) => (isSealed(head, slot, 8) ? Number(head.readBigUInt64LE(slot)) : undefined));
}

function readSlots(source: ByteSource, size: number): Commit['slots'] {
  const head = Buffer.alloc(Math.min(HEAD_BYTES, size));
  source.read(0, head);
  if (head.length === 0 || !MAGIC.subarray(0, head.length).equals(head.subarray(0, MAGIC.length))) {
    throw new FrcError(
      'unsupported',
      `${head.length === 0 ? 'it is empty, and so ' : 'it is '}not a .frpage file; frc compress makes one from a table`,
    );
  }
  if (head.length < HEAD_BYTES) throw new FrcError('truncated', `it has only ${size} bytes`);
  const version = head.readUInt32LE(MAGIC.length);
  const sealed = isSealed(head, 0, 12);
  if (version !== FORMAT_VERSION) {
    const cause = sealed ? 'a newer frc wrote it' : 'it is damaged, or a newer frc wrote it';
    throw new FrcError(
      sealed ? 'unsupported' : 'corrupt',
      `its format version is ${version} and this frc reads version ${FORMAT_VERSION}: ${cause}; try upgrading frc`,
    );
  }
  const slots = slotsIn(head);
  checkStored(sealed && slots.some((slot) => slot !== undefined), 'the first 40 bytes fail their checksums');
  return slots;
}

/** For a repair, which takes a head however it is. `committed` is undefined if both slots are gone. */
export function readRemainsOfHead(start: Uint8Array): { committed: number | undefined; sound: boolean } {
  const head = Buffer.concat([start], HEAD_BYTES);
  const sealed = isSealed(head, 0, 12);
  // Refuses the file of a newer frc.
  if (sealed && head.readUInt32LE(MAGIC.length) !== FORMAT_VERSION) readSlots(memorySource(head), HEAD_BYTES);
  const lengths = slotsIn(head).filter((slot) => slot !== undefined);
  return {
    committed: lengths.length > 0 ? Math.max(...lengths) : undefined,
    sound: sealed && lengths.length === SLOTS.length,
  };
}

export interface Commit {
  end: number;
  /** Undefined where one fails its checksum. */
  slots: (number | undefined)[];
}

/** Checks the head, and finds where the last commit ends. */
export function readCommit(source: ByteSource): Commit {
  // A writer may move the end between measuring the file and reading its head.
  for (let size = source.measure(); ; ) {
    const slots = readSlots(source, size);
    const committed = Math.max(...slots.map((slot) => slot ?? 0));
    if (committed > 0 && committed <= size) return { end: committed, slots };
    const before = size;
    size = source.measure();
    if (size !== before) continue;
    if (committed === 0) return { end: size, slots };
    throw new FrcError('truncated', `it has ${size} bytes of ${committed}; copy it again, or try frc repair`);
  }
}

/** Checks the tail before `end`, and returns where its root block lies. */
export function findRoot(source: ByteSource, end: number): BlockPlace {
  const tail = Buffer.alloc(TAIL_BYTES);
  if (end >= HEAD_BYTES + TAIL_BYTES) source.read(end - TAIL_BYTES, tail);
  const [marked, sealed] = [tail.subarray(8).equals(END_MARK), isSealed(tail, 0, 4)];
  if (!marked && !sealed)
    throw new FrcError(
      'truncated',
      `its ${end} bytes do not end as a .frpage file does; copy it again, or try frc repair`,
    );
  checkStored(marked && sealed, 'the last 12 bytes fail their check');
  const length = tail.readUInt32LE(0);
  return { offset: end - TAIL_BYTES - length, length };
}
