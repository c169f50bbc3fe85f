import type { SegmentGrant } from './dimension-registry.js';
import { type ChunkJob, type EncodedChunk, encodeChunk, type GrantRequest } from './encode-chunk.js';
import { serveJobs } from './threads.js';

serveJobs<undefined, ChunkJob, EncodedChunk, GrantRequest, SegmentGrant>((heap) => async (job, ask) => {
  const chunk = await encodeChunk(heap, job, ask);
  return [chunk, [chunk.spent, ...chunk.segments.map((segment) => segment.blocks.buffer)] as ArrayBuffer[]];
});
