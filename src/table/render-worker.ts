import { serveJobs } from '../pipeline/threads.js';
import { descriptorSource } from '../store/source.js';
import { Cursor } from './cursor.js';
import { jobRenderer, type OutputStyle, type RenderJob } from './render.js';
import { RowReader, type RowTest } from './row-reader.js';

export interface RenderSetup {
  descriptor: number;
  name: string;
  /** Of the commit to read. */
  end: number;
  output: OutputStyle;
  test: RowTest;
}

export interface Rendered {
  chunks: Uint8Array[];
  pagesRead: number;
  bytesRead: number;
}

/** A worker reads each page once, so it keeps little. */
const BUDGET = { pages: 256 * 1024, tables: 48 * 1024 * 1024 };

serveJobs<RenderSetup, RenderJob, Rendered>((heap, { descriptor, name, end, output, test }) => {
  const cursor = new Cursor(heap, descriptorSource(descriptor, name), BUDGET, end);
  const reader = RowReader.open(cursor, test, false);
  const { pages, blocks } = cursor.file;
  let render: ReturnType<typeof jobRenderer> | undefined;
  return async (job) => {
    render ??= jobRenderer(cursor, await reader, output);
    [pages.pagesRead, blocks.bytesRead] = [0, 0];
    const chunks = [...render(job)];
    return [
      { chunks, pagesRead: pages.pagesRead, bytesRead: blocks.bytesRead },
      chunks.map((chunk) => chunk.buffer as ArrayBuffer),
    ];
  };
});
