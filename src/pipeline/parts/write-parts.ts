// Compresses one input into a folder of files, each of which is a whole table with the input's header.
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { type Evidence, mergeEvidence, NO_EVIDENCE } from '../../columns/evidence.js';
import { ioError } from '../../io-error.js';
import { setPermissions } from '../../store/file-sink.js';
import { writeOutput } from '../../store/output.js';
import { partName } from '../../store/part-names.js';
import { readAlike } from '../../store/widen.js';
import type { Compression, Written } from '../compression.js';
import { checkDeclaredTypes } from '../declared-types.js';
import type { Irregularities } from '../notices.js';
import { PartCutter } from './cutter.js';
import { PartEncoding } from './encoding.js';
import { PartNotes } from './notes.js';
import { retypePart } from './retype.js';

interface Draft {
  path: string;
  bytes: number;
  evidence: Evidence[];
}

export interface PartOptions {
  partSize: number;
  mode: number | undefined;
  signal: AbortSignal | undefined;
}

function addPart(total: Written, part: Written): Written {
  const seen = { ...total.seen };
  for (const flag of Object.keys(seen) as (keyof Irregularities)[]) seen[flag] ||= part.seen[flag];
  const evidence = Array.from({ length: Math.max(total.evidence.length, part.evidence.length) }, (_, column) =>
    mergeEvidence(total.evidence[column] ?? NO_EVIDENCE, part.evidence[column] ?? NO_EVIDENCE),
  );
  return {
    ...total,
    rows: total.rows + part.rows,
    pages: total.pages + part.pages,
    originalBytes: total.originalBytes + part.originalBytes,
    evidence,
    seen,
  };
}

/** Only now are the number of parts and the columns' types known. Returns the parts' total length. */
function finishParts({ encoder }: Compression, drafts: Draft[], evidence: Evidence[], mode?: number): number {
  let bytes = 0;
  for (const [number, draft] of drafts.entries()) {
    try {
      const agrees =
        draft.evidence.length === evidence.length &&
        evidence.every((all, column) => readAlike(all, draft.evidence[column]));
      bytes += agrees ? draft.bytes : retypePart(encoder.arena, draft.path, evidence);
      if (mode !== undefined) setPermissions(draft.path, mode);
      renameSync(draft.path, join(draft.path, '..', partName(number, drafts.length)));
    } catch (error) {
      throw ioError(error, draft.path);
    }
  }
  return bytes;
}

export async function writeParts(
  job: Compression,
  folder: string,
  { partSize, mode, signal }: PartOptions,
): Promise<Written> {
  const { description, typed, onProgress, transcoding } = job.encoder;
  const cutter = new PartCutter(job.chunks, partSize);
  const notes = typed && description.typed && new PartNotes(typed.notes, description.typed.schema);
  const drafts: Draft[] = [];
  let total: Written | undefined;
  let textBytes = 0;
  do {
    const before = textBytes;
    const encoding = new PartEncoding(() => transcoding?.()?.encoding);
    const encoder = {
      ...job.encoder,
      partial: true,
      transcoding: () => encoding.transcoding,
      onProgress: (bytes: number) => onProgress?.(before + bytes),
      typed: typed && {
        evidence: typed.evidence,
        bytesRead: () => typed.bytesRead() - before,
        notes: { take: (end?: number) => (end === undefined && notes ? notes.takeUpTo(cutter.rows) : []) },
      },
    };
    const path = join(folder, `part-${drafts.length}`);
    const chunks = encoding.watch(description.preamble, cutter.nextPart());
    const part = await writeOutput(path, { signal, mode: mode === undefined ? mode : mode | 0o600 }, (write) =>
      job.write(encoder, chunks, write),
    );
    textBytes += part.textBytes - (typed ? 0 : description.preamble.length);
    if (total && !typed) part.originalBytes -= encoding.preambleBytes;
    drafts.push({ path, bytes: part.bytes, evidence: part.evidence.map(({ seen, places }) => ({ seen, places })) });
    total = total ? addPart(total, part) : part;
  } while (!cutter.done);
  checkDeclaredTypes(description, total.evidence, true);
  return { ...total, bytes: finishParts(job, drafts, total.evidence, mode), parts: drafts.length };
}
