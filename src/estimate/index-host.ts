import type { Hosted } from '../table/hosted/protocol.js';
import { estimateIndexHere } from './estimate-index.js';
import type { IndexEstimate, IndexEstimateOptions } from './index-types.js';

export async function host(address: string, options: IndexEstimateOptions): Promise<Hosted<IndexEstimate, undefined>> {
  return { subject: {}, shape: await estimateIndexHere(address, options), state: () => undefined };
}
