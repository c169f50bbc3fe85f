// Checks a file from front to back, which also reaches the blocks that no read needs.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { checkStored } from '../errors.js';
import type { BlockReader } from '../store/block-reader.js';
import { HEAD_BYTES, readCommit } from '../store/envelope.js';
import { type Damage, scanBlocks } from '../store/scan.js';

export function checkSlots({ source }: BlockReader): void {
  // A writer may be filling one at this moment.
  const sound = (): boolean => !readCommit(source).slots.includes(undefined);
  checkStored(sound() || sound(), 'a commit slot in the first 40 bytes fails its checksum; the next change mends it');
}

export async function findDamage({ source, end }: BlockReader): Promise<Damage[]> {
  const damage: Damage[] = [];
  let count = 0;
  for (const found of scanBlocks(source, HEAD_BYTES, end)) {
    if (found.kind === 'damage') damage.push(found);
    if (++count % 256 === 0) await nextTurn();
  }
  return damage;
}

/** For damage in a file whose rows and indexes all read as they should. */
export function describeHarmless({ offset, length }: Damage): string {
  return `bytes ${offset} to ${offset + length - 1} are damaged, which is harmless: no row or index needs them`;
}
