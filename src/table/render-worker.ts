import { SpareBuffers } from '../bytes/spare-buffers.js';
import { serveJobs } from '../pipeline/threads.js';
import type { CursorHandle } from './cursor.js';
import { jobRenderer, type OutputStyle, type RenderJob } from './render.js';
import { reopenCursor } from './reopen.js';
import { RowReader, type RowTest } from './row-reader.js';

export interface RenderSetup {
  handle: CursorHandle;
  output: OutputStyle;
  test: RowTest;
}

export interface RenderOrder {
  job: RenderJob;
  spare: ArrayBuffer | undefined;
}

export interface Rendered {
  chunks: Uint8Array[];
  pagesRead: number;
  bytesRead: number;
}

/** A worker reads each page once, so it keeps little. */
const BUDGET = { pages: 256 * 1024, tables: 48 * 1024 * 1024, segments: 4 * 1024 * 1024 };

serveJobs<RenderSetup, RenderOrder, Rendered>((heap, { handle, output, test }) => {
  const cursor = reopenCursor(heap, handle, BUDGET);
  const reader = RowReader.open(cursor, test, false);
  const { pages, blocks } = cursor.file;
  let render: ReturnType<typeof jobRenderer> | undefined;
  const spares = output.reuse ? new SpareBuffers() : undefined;
  return async ({ job, spare }) => {
    spares?.keep(spare);
    render ??= jobRenderer(cursor, await reader, output, spares);
    [pages.pagesRead, blocks.bytesRead] = [0, 0];
    const chunks = [...render(job)];
    return [
      { chunks, pagesRead: pages.pagesRead, bytesRead: blocks.bytesRead },
      chunks.map((chunk) => chunk.buffer as ArrayBuffer),
    ];
  };
});
