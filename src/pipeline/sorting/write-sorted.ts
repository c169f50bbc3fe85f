import { NO_EVIDENCE, readingOf } from '../../columns/evidence.js';
import { columnNames } from '../../ingest/column-names.js';
import type { Chunk } from '../../ingest/csv/chunks.js';
import { leadLength } from '../../ingest/csv/records.js';
import { arrange, type OrderPlan } from '../../order/arrange.js';
import { ByteStore } from '../../order/byte-store.js';
import { resolveKey } from '../../order/key-names.js';
import { sortsAlike } from '../../order/keys.js';
import { Spool } from '../../order/spool.js';
import { Workspace } from '../../order/workspace.js';
import type { CompressOptions } from '../../types.js';
import { type Encoder, type TableRows, type Write, type WrittenTable, writeTable } from '../write-table.js';
import { listCandidates } from './candidates.js';
import { chooseOrder, planOf, predictSize } from './choose.js';
import { explainChoice } from './explain.js';
import type { SortRequest } from './request.js';
import { rowChunk } from './row-chunk.js';
import { studySample, takeRuns } from './sample.js';

export interface SortJob {
  encoder: Encoder;
  request: SortRequest;
  segmentBytes: number;
}

interface Sorting extends SortJob {
  workspace: Workspace;
  spool: Spool;
}

const UNNAMED = /column\d/;

function inputRows({ spool }: Sorting): TableRows {
  function* chunks(): Generator<Chunk> {
    let [index, lead] = [0, spool.lead];
    for (const bytes of spool.count > 0 || lead.length === 0 ? spool.chunks() : [new Uint8Array()]) {
      yield { bytes: new Uint8Array(Buffer.concat([lead, bytes])), last: ++index >= spool.count, cut: false };
      lead = new Uint8Array();
    }
  }
  return { chunks: chunks() };
}

async function sortedRows(sorting: Sorting, plan: OrderPlan): Promise<TableRows> {
  const { workspace, spool, request, segmentBytes } = sorting;
  const { dialect } = sorting.encoder.description;
  const numbered = !request.discard && spool.count > 0;
  // Without its number, a last row that has no line end would run into the row that now follows it.
  const arranged = await arrange(workspace, () => spool.chunks(numbered ? undefined : dialect), dialect, plan);
  async function* chunks(): AsyncGenerator<Chunk> {
    let lead: Uint8Array | undefined = spool.lead;
    for await (const rows of arranged.chunks(segmentBytes)) {
      yield { ...rowChunk(rows, plan, numbered, lead), last: rows.last, cut: false };
      lead = undefined;
    }
  }
  return {
    chunks: spool.count > 0 ? chunks() : inputRows(sorting).chunks,
    order: (evidence) => ({
      kind: plan.order,
      quality: plan.quality,
      numbered: !request.discard,
      searchable: arranged.keys.every(({ column, reading }) => {
        const final = readingOf(evidence[column] ?? NO_EVIDENCE);
        // Where the order of day and month was given, the cells need not show it.
        return sortsAlike({ ...reading, dayFirst: dialect.declared?.get(column)?.dayFirst ?? reading.dayFirst }, final);
      }),
      crc: request.discard || sorting.encoder.typed ? 0 : spool.crc,
      key: plan.key,
    }),
  };
}

/** A sample can mislead, so the table is compressed both ways, and the smaller file is the one written. */
async function writeSmaller(
  sorting: Sorting,
  plan: OrderPlan,
  write: Write,
): Promise<WrittenTable & { sizes: [number, number] }> {
  const { workspace, encoder } = sorting;
  const draft = async (rows: TableRows, onProgress?: Encoder['onProgress']): Promise<[WrittenTable, ByteStore]> => {
    const store = new ByteStore(workspace);
    const keep: Write = (bytes) => {
      store.add(Buffer.from(bytes));
      return workspace.pause();
    };
    return [await writeTable({ ...encoder, onProgress }, rows, keep), store];
  };
  const drafts = [await draft(inputRows(sorting)), await draft(await sortedRows(sorting, plan), encoder.onProgress)];
  const sizes: [number, number] = [drafts[0][1].bytes, drafts[1][1].bytes];
  const [smaller, store] = drafts[Number(sizes[1] < sizes[0])];
  for (const bytes of store) await write(bytes);
  return { ...smaller, sizes };
}

async function chooseAndWrite(sorting: Sorting, write: Write): Promise<WrittenTable> {
  const { workspace, spool, encoder, request, segmentBytes } = sorting;
  const { arena, description } = encoder;
  const sample = await studySample(arena, description, takeRuns(arena, spool, description), {
    dataBytes: spool.bytes,
    segmentBytes,
  });
  const names = columnNames(description.names, sample.evidence.length);
  const key = request.key && resolveKey(request.key, names);
  const candidates = listCandidates(sample.columns, request.order, key, request.discard);
  if (candidates.length === 0) return writeTable(encoder, inputRows(sorting), write);

  const mustSort = key !== undefined || request.order !== undefined;
  const best =
    mustSort && candidates.length === 1 ? undefined : await chooseOrder(workspace, sample, candidates, request);
  const plan = best?.plan ?? planOf(sample, candidates[0], request);
  const explain = (sizes: [number, number] | undefined, measured: boolean): string | undefined =>
    explainChoice({ request, plan, names, tried: candidates.length, sizes, measured });
  const predicted: [number, number] | undefined = best && [predictSize(sample.unsorted, sample), best.bytes];
  if (mustSort)
    return {
      ...(await writeTable(encoder, await sortedRows(sorting, plan), write)),
      choice: explain(predicted, false),
    };
  if (predicted && predicted[1] >= predicted[0])
    return { ...(await writeTable(encoder, inputRows(sorting), write)), choice: explain(predicted, false) };
  const written = await writeSmaller(sorting, plan, write);
  return { ...written, choice: explain(written.sizes, true) };
}

/** Reads all the rows before it writes any. Reading them counts as the first half of the progress. */
export async function writeSorted(
  job: SortJob,
  chunks: AsyncIterable<Chunk>,
  write: Write,
  { memory, signal }: CompressOptions,
): Promise<WrittenTable> {
  const { description, typed, onProgress } = job.encoder;
  // A wrong name is refused before the rows are read, unless it could be a column that the header lacks.
  const { key } = job.request;
  if (key && description.names.length > 0 && !key.some((name) => UNNAMED.test(name))) {
    resolveKey(key, columnNames(description.names, description.names.length));
  }
  const workspace = new Workspace(memory, signal);
  try {
    const spool = new Spool(workspace);
    await spool.fill(
      chunks,
      (bytes) => leadLength(job.encoder.arena, bytes, description.dialect),
      () => onProgress?.(Math.floor((typed?.bytesRead() ?? spool.bytes) / 2)),
    );
    const total = typed?.bytesRead() ?? description.preamble.length + spool.lead.length + spool.bytes;
    // The table may be written twice, and its notes go last each time.
    const notes = typed?.notes.take() ?? [];
    const encoder = {
      ...job.encoder,
      typed: typed && { ...typed, notes: { take: (end?: number) => (end === undefined ? notes : []) } },
      onProgress: (bytes: number) => onProgress?.(Math.floor((total + bytes) / 2)),
    };
    return await chooseAndWrite({ ...job, encoder, workspace, spool }, write);
  } finally {
    workspace.close();
  }
}
