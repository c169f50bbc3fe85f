// Every block of a damaged file that is sound, or that its parity makes so.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { ByteReader } from '../bytes/reader.js';
import { BLOCK_HEAD, type BlockKind, type BlockPlace, kindOfByte } from '../store/block.js';
import type { PageName } from '../store/change.js';
import { HEAD_BYTES, readRemainsOfHead, TAIL_BYTES } from '../store/envelope.js';
import { unlessDamaged } from '../store/failure.js';
import { decodeParity } from '../store/parity.js';
import { type Damage, scanBlocks } from '../store/scan.js';
import { MAX_SEGMENT_ROWS } from '../store/segment-blocks.js';
import { type ByteSource, readRange } from '../store/source.js';
import { mend } from './mend.js';

export interface SoundBlock extends BlockPlace {
  kind: BlockKind;
  page?: PageName;
  /** For the parity block before a root: where that root's tail ends. */
  stateEnd?: number;
}

export interface SoundBlocks {
  /** The file, with the mended blocks in it. */
  source: ByteSource;
  /** In file order. */
  parts: (SoundBlock | Damage)[];
  /** As the file was found. */
  damage: BlockPlace[];
  mended: SoundBlock[];
  /** What the head says: 0 if the file was never changed, and undefined if the head is gone. */
  committed: number | undefined;
}

/** A root that the file's end cuts into can be mended only if the parity is wider than the cut. */
const MAX_CUT_BYTES = 64 * 1024;

function readPageName(payload: Buffer): PageName | undefined {
  const head = new ByteReader(payload);
  return unlessDamaged(() => ({
    segment: head.uint(),
    firstRow: head.uint(MAX_SEGMENT_ROWS),
    rows: head.uint(MAX_SEGMENT_ROWS),
  }));
}

function mendGroup(source: ByteSource, covered: BlockPlace[], parity: Uint8Array): [number, Buffer][] {
  const blocks = covered.map(({ offset, length }) => {
    const bytes = Buffer.alloc(length);
    if (offset < source.size) source.read(offset, bytes.subarray(0, source.size - offset));
    return bytes;
  });
  const mended = mend(blocks, parity);
  return blocks.flatMap((bytes, at): [number, Buffer][] => (mended.has(bytes) ? [[covered[at].offset, bytes]] : []));
}

function withPatches(source: ByteSource, patches: ReadonlyMap<number, Buffer>): ByteSource {
  const size = source.size + MAX_CUT_BYTES;
  return {
    name: source.name,
    size,
    measure: () => size,
    read(offset, target) {
      const patch = patches.get(offset);
      if (patch?.length === target.length) target.set(patch);
      else if (offset + target.length > source.size) target.fill(0);
      else source.read(offset, target);
    },
    close() {},
  };
}

/** The blocks, and what is left of the damage around those that were mended. */
function inFileOrder(
  blocks: SoundBlock[],
  damage: readonly Damage[],
  start: number,
  end: number,
): SoundBlocks['parts'] {
  const known = new Map(damage.map((spot) => [spot.offset, spot]));
  const parts: SoundBlocks['parts'] = [];
  let done = start;
  const skipTo = (offset: number): void => {
    const [spot, length] = [known.get(done), offset - done];
    if (length > 0) parts.push(spot?.length === length ? spot : { kind: 'damage', offset: done, length });
  };
  for (const block of blocks.sort((a, b) => a.offset - b.offset)) {
    if (block.offset < done) continue;
    skipTo(block.offset);
    parts.push(block);
    done = block.offset + block.length + (block.kind === 'root' ? TAIL_BYTES : 0);
  }
  skipTo(end);
  return parts;
}

export async function findSoundBlocks(source: ByteSource, signal?: AbortSignal): Promise<SoundBlocks> {
  const { committed, sound } = readRemainsOfHead(readRange(source, 0, Math.min(HEAD_BYTES, source.size)));
  const [start, end] = [committed === undefined ? 0 : HEAD_BYTES, Math.min(committed || Infinity, source.size)];
  const [blocks, damage, patches] = [[] as SoundBlock[], [] as Damage[], new Map<number, Buffer>()];
  let groupStart = 0;
  for (const found of scanBlocks(source, start, end)) {
    if (blocks.length % 256 === 255) await nextTurn();
    signal?.throwIfAborted();
    if (found.kind === 'damage') {
      damage.push(found);
      continue;
    }
    const { payload, ...block } = found;
    const group = block.kind === 'parity' ? unlessDamaged(() => decodeParity(payload, block)) : undefined;
    const last = group?.covered.at(-1);
    const reach = last ? last.offset + last.length : 0;
    const page = block.kind === 'page' ? readPageName(payload) : undefined;
    blocks.push({ ...block, page, stateEnd: reach > block.offset ? reach + TAIL_BYTES : undefined });
    if (group && last && group.covered[0].offset >= groupStart && reach <= Math.min(end, source.size) + MAX_CUT_BYTES)
      for (const patch of mendGroup(source, group.covered, group.parity)) patches.set(...patch);
    if (group) groupStart = block.offset + block.length;
  }
  const mended = [...patches].map(([offset, bytes]) => ({
    kind: kindOfByte(bytes[0]) as BlockKind,
    offset,
    length: bytes.length,
  }));
  const head = sound || committed === undefined ? [] : [{ offset: 0, length: HEAD_BYTES }];
  return {
    source: withPatches(source, patches),
    parts: inFileOrder([...blocks, ...mended], damage, start, end),
    damage: [...head, ...damage].map(({ offset, length }) => ({ offset, length })),
    mended,
    committed,
  };
}

export function payloadOf({ source }: SoundBlocks, { offset, length }: BlockPlace): Buffer {
  return readRange(source, offset, length).subarray(BLOCK_HEAD, -4);
}
