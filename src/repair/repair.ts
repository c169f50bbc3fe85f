// Finds what is left of a file, tries each page in a trial copy, and writes those that decode to a new file.
import { createReadStream, fstatSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { transact } from '../edit/transact.js';
import { FrcError } from '../errors.js';
import { ioError } from '../io-error.js';
import { checkMemory } from '../order/memory.js';
import { printable } from '../printable.js';
import type { RepairOptions, RepairResult } from '../repair-types.js';
import { inFile } from '../store/failure.js';
import { BY } from '../store/file-reader.js';
import { writeOutput } from '../store/output.js';
import { openOneSource } from '../store/parts.js';
import { type ByteSource, fileSource } from '../store/source.js';
import { withTemporaryFolder } from '../store/temporary-folder.js';
import { Cursor } from '../table/cursor.js';
import { findProblems } from '../table/verify.js';
import { checkPages } from './check-pages.js';
import { rebuildDictionaries } from './dictionaries.js';
import { Draft, type DraftPlan } from './draft.js';
import { type Facts, gatherFacts } from './facts.js';
import { type Homes, rebuildIndexes } from './indexes.js';
import { lostPages, lostRows } from './losses.js';
import { restOfRoot } from './new-root.js';
import { listNotices } from './notices.js';
import type { Remains } from './remains.js';
import { survey } from './survey.js';

const BUDGET = { pages: 16 * 1024 * 1024, tables: 48 * 1024 * 1024 };

async function writeDraft(path: string, remains: Remains, facts: Facts, plan: DraftPlan): Promise<void> {
  const fail = (error: unknown) => Promise.reject(ioError(error, path));
  const file = await open(path, 'w', 0o600).catch(fail);
  await new Draft(remains, facts, (bytes) => file.appendFile(bytes).catch(fail))
    .write(plan)
    .finally(() => file.close());
}

async function reading<T>(path: string, { arena }: Remains, use: (cursor: Cursor) => Promise<T>): Promise<T> {
  const source = fileSource(path);
  try {
    return await use(new Cursor(arena.heap, source, BUDGET));
  } finally {
    source.close();
  }
}

async function checkDraft(cursor: Cursor): Promise<Pick<RepairResult, 'rows' | 'pages' | 'bytes'>> {
  const [problem] = await findProblems(cursor);
  if (problem) throw new FrcError('corrupt', `what is left of it does not make a sound table: ${problem}`);
  const { totals } = cursor.file.directories;
  return { rows: totals[BY.row], pages: totals[BY.page], bytes: cursor.file.blocks.end };
}

async function salvage(source: ByteSource, path: string, homes: Homes, options: RepairOptions): Promise<RepairResult> {
  const found = await survey(source, options.signal);
  const { remains, listing, candidates } = found;
  const facts = gatherFacts(remains, listing);
  const trial = { originalBytes: 0, transcoding: undefined, edits: undefined };
  await writeDraft(path, remains, facts, { pages: candidates, strings: undefined, rest: () => trial });
  const checked = await reading(path, remains, (cursor) => checkPages(cursor, facts.encoding, options.signal));
  const numbers = facts.order.numbered ? checked.numbers.toRunList() : undefined;
  await writeDraft(path, remains, facts, {
    ...checked,
    rest: (append) => restOfRoot(found, facts, checked, numbers, append),
  });

  const notices = listNotices(found, facts, source.size);
  const lacksNotes = facts.description.typed !== undefined && !facts.allNotes;
  if (lacksNotes && (await transact(path, options, rebuildDictionaries)))
    notices.push("its dictionaries are rebuilt from the rows: unused entries and the entries' order may be lost");
  const sizes = await reading(path, remains, checkDraft);
  const indexes = listing.root?.indexes ?? [];
  const lostIndexes =
    indexes.length > 0 ? await transact(path, options, (editor) => rebuildIndexes(editor, indexes, homes)) : [];
  const pages = lostPages(remains, listing.listed, checked.pages);
  return {
    ...sizes,
    bytes: statSync(path).size,
    indexes: indexes.map(({ name }) => name).filter((name) => !lostIndexes.some((lost) => lost.name === name)),
    complete: pages.length === 0 && lostIndexes.length === 0 && !listing.behind && !listing.staleCatalog,
    damage: remains.found.damage.map(({ offset, length }) => ({ offset, bytes: length })),
    mendedBlocks: remains.found.mended.length,
    lost: { pages, rows: lostRows(remains, listing, pages, numbers), indexes: lostIndexes, changes: listing.behind },
    notices,
  };
}

function refuseSameFile({ file }: ByteSource, output: string): void {
  const own = file && fstatSync(file.descriptor, { bigint: true });
  const other = statSync(output, { bigint: true, throwIfNoEntry: false });
  if (own && own.dev === other?.dev && own.ino === other.ino)
    throw new FrcError('usage', `${printable(output)}: a repair leaves the damaged file as it is; name another output`);
}

export async function repairFile(
  input: string | Uint8Array,
  output: string | NodeJS.WritableStream,
  options: RepairOptions,
): Promise<RepairResult> {
  checkMemory(options.memory);
  if (!output) throw new FrcError('usage', 'a repair needs an output');
  const source = await openOneSource(input);
  const homes = { input: source.file && source.name, output: typeof output === 'string' ? output : undefined };
  try {
    return await writeOutput(output, { ...options, mode: source.file?.mode }, (write) =>
      withTemporaryFolder(async (folder) => {
        if (homes.output) refuseSameFile(source, homes.output);
        const path = join(folder, 'repaired.frpage');
        const result = await salvage(source, path, homes, options).catch((error) => {
          throw error instanceof FrcError && error.kind === 'io' ? error : inFile(error, source.name);
        });
        for await (const chunk of createReadStream(path, { highWaterMark: 1024 * 1024 })) await write(chunk);
        return result;
      }),
    );
  } finally {
    source.close();
  }
}
