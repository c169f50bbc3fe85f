// All that can be told of a damaged file without decoding a page.
import type { PageName } from '../store/change.js';
import { openOneSource } from '../store/parts.js';
import type { ByteSource } from '../store/source.js';
import { isGap } from './history.js';
import { type Listing, listPages } from './listing.js';
import { describeLoss, flawOf, lostPages } from './losses.js';
import { Remains } from './remains.js';
import { findSoundBlocks } from './sound-blocks.js';

export interface Survey {
  remains: Remains;
  listing: Listing;
  /** The listed pages whose blocks are sound. */
  candidates: PageName[];
}

export async function survey(source: ByteSource, signal?: AbortSignal): Promise<Survey> {
  const remains = new Remains(await findSoundBlocks(source, signal));
  const listing = listPages(remains);
  const candidates = listing.listed.flatMap((page) => (isGap(page) || flawOf(remains, page) ? [] : page));
  return { remains, listing, candidates };
}

/** For a file that does not open: a line for each run of pages that a repair would not find. */
export async function missingPages(input: string): Promise<string[]> {
  const source = await openOneSource(input);
  const { remains, listing, candidates } = await survey(source).finally(() => source.close());
  const lost = lostPages(remains, listing.listed, candidates).map(describeLoss);
  return listing.behind ? [...lost, 'its last changes may be lost'] : lost;
}
