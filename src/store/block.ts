// Everything between a file's head and its tail is a block, which can be found and checked with no directory:
//
//   | kind: u8 | payload length: u32 | payload | CRC-32 of all that: u32 |
import { crc32 } from 'node:zlib';
import type { ByteReader } from '../bytes/reader.js';
import type { ByteWriter } from '../bytes/writer.js';
import { FrcError } from '../errors.js';

/** Permanent: files hold these. */
export const BLOCK_KINDS = {
  description: 0xf1,
  piece: 0xf2,
  segment: 0xf3,
  page: 0xf4,
  summary: 0xf5,
  directory: 0xf6,
  node: 0xf7,
  root: 0xf8,
  notes: 0xf9,
  index: 0xfa,
  runs: 0xfb,
  change: 0xfc,
  parity: 0xfd,
  outline: 0xfe,
} as const;
export type BlockKind = keyof typeof BLOCK_KINDS;

const KINDS_BY_BYTE = new Map<number, BlockKind>(
  (Object.keys(BLOCK_KINDS) as BlockKind[]).map((kind) => [BLOCK_KINDS[kind], kind]),
);

export function kindOfByte(byte: number): BlockKind | undefined {
  return KINDS_BY_BYTE.get(byte);
}

export const BLOCK_HEAD = 5;
export const BLOCK_OVERHEAD = 9;
export const MAX_BLOCK_BYTES = 256 * 1024 * 1024;

/** Where a block lies, its head and checksum included. */
export interface BlockPlace {
  offset: number;
  length: number;
}

export type AppendBlock = (kind: BlockKind, payload: Uint8Array) => BlockPlace;

export function writePlace(out: ByteWriter, { offset, length }: BlockPlace): ByteWriter {
  return out.uint(offset).uint(length);
}

export function readPlace(source: ByteReader): BlockPlace {
  return { offset: source.uint(), length: source.uint(MAX_BLOCK_BYTES) };
}

export function blockLength(payload: Uint8Array): number {
  return payload.length + BLOCK_OVERHEAD;
}

/** The blocks end to end, in a buffer of their own. */
export function sealBlocks(blocks: readonly (readonly [BlockKind, Uint8Array])[]): Buffer {
  const out = Buffer.allocUnsafeSlow(blocks.reduce((sum, [, payload]) => sum + blockLength(payload), 0));
  let start = 0;
  for (const [kind, payload] of blocks) {
    const end = start + BLOCK_HEAD + payload.length;
    out[start] = BLOCK_KINDS[kind];
    out.writeUInt32LE(payload.length, start + 1);
    out.set(payload, start + BLOCK_HEAD);
    start = out.writeUInt32LE(crc32(out.subarray(start, end)), end);
  }
  return out;
}

function hex(value: number): string {
  return value.toString(16).padStart(8, '0');
}

export function checkBlock(block: Buffer, kind: BlockKind): void {
  const end = block.length - 4;
  const [stored, computed] = [block.readUInt32LE(end), crc32(block.subarray(0, end))];
  if (stored !== computed) throw new FrcError('corrupt', `its checksum is ${hex(computed)}, not ${hex(stored)}`);
  if (block[0] !== BLOCK_KINDS[kind] || block.readUInt32LE(1) !== block.length - BLOCK_OVERHEAD) {
    throw new FrcError('corrupt', `it is not the ${kind} block that should be there`);
  }
}
