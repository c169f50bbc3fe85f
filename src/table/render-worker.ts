import { serveJobs } from '../pipeline/threads.js';
import { descriptorSource } from '../store/source.js';
import { Cursor } from './cursor.js';
import { createRenderer, type OutputStyle, type RenderJob, renderJob } from './render.js';

export interface RenderSetup {
  descriptor: number;
  name: string;
  output: OutputStyle;
}

export interface Rendered {
  chunks: Uint8Array[];
  pagesRead: number;
  bytesRead: number;
}

/** A worker reads each page once, so it keeps little. */
const BUDGET = { pages: 256 * 1024, tables: 48 * 1024 * 1024 };

serveJobs<RenderSetup, RenderJob, Rendered>((heap, { descriptor, name, output }) => {
  const cursor = new Cursor(heap, descriptorSource(descriptor, name), BUDGET);
  const renderer = createRenderer(cursor, output);
  const { pages, blocks } = cursor.file;
  return async (job) => {
    [pages.pagesRead, blocks.bytesRead] = [0, 0];
    const chunks = [...renderJob(cursor, renderer, job)];
    return [
      { chunks, pagesRead: pages.pagesRead, bytesRead: blocks.bytesRead },
      chunks.map((chunk) => chunk.buffer as ArrayBuffer),
    ];
  };
});
