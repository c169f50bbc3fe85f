// Readies a table for new cells: its types widen as far as they may, and its dictionaries grow.
import { isDeepStrictEqual } from 'node:util';
import { readingOf } from '../../columns/evidence.js';
import { FrcError } from '../../errors.js';
import { MAX_RECORD_BYTES } from '../../ingest/csv/chunks.js';
import { createTranscoder } from '../../ingest/encoding/transcoder.js';
import { quotedName } from '../../pipeline/wording.js';
import type { StoredIndex } from '../../store/catalog.js';
import { Tree } from '../../store/tree.js';
import type { Cursor } from '../../table/cursor.js';
import type { Editor } from '../editor.js';
import { type RowName, RowSpeller } from '../spelling/row-speller.js';
import { widenedEvidence } from '../spelling/widening.js';
import { setAsideForGood } from './index-upkeep.js';

const spellers = new WeakMap<Cursor, RowSpeller>();

/** For the table as it is now. */
export function rowSpellerOf({ bench, cursor }: Editor): RowSpeller {
  const speller = spellers.get(cursor) ?? new RowSpeller(bench, cursor);
  spellers.set(cursor, speller);
  return speller;
}

export function checkLengths(lines: readonly string[], name: RowName): void {
  const row = lines.findIndex(({ length }) => length > MAX_RECORD_BYTES);
  if (row >= 0) throw new FrcError('limit', `${name(row)} would take more than 32 MiB`);
}

async function checkEncodable(
  speller: RowSpeller,
  encoding: string,
  lines: readonly string[],
  name: RowName,
): Promise<void> {
  const [encode, decode] = await Promise.all([
    createTranscoder(encoding, 'fromUtf8'),
    createTranscoder(encoding, 'toUtf8'),
  ]);
  const survives = (text: string | null): boolean => {
    const bytes = Buffer.from(text ?? '', 'latin1');
    return bytes.equals(decode(encode(bytes, true), true));
  };
  const row = survives(lines.join('')) ? -1 : lines.findIndex((line) => !survives(line));
  if (row < 0) return;
  const column = speller.split([lines[row]], (split) =>
    speller.columns.find(({ index }) => !survives(split.written(index)[0])),
  );
  const place = `${name(row)}${column ? `, column ${quotedName(column.name)}` : ''}`;
  throw new FrcError('unsupported', `${place}: it has a character that the file's encoding, ${encoding}, lacks`);
}

/** `speller` wrote the lines, whose `changed` columns hold new cells. */
export async function admit(
  editor: Editor,
  speller: RowSpeller,
  lines: readonly string[],
  name: RowName,
  changed: (column: number) => boolean = () => true,
): Promise<void> {
  const { root, appender, cursor } = editor;
  checkLengths(lines, name);
  if (root.transcoding) await checkEncodable(speller, root.transcoding.encoding, lines, name);
  const evidence = speller.split(lines, (split) =>
    root.evidence.map((before, column) => (changed(column) ? widenedEvidence(cursor, split, column) : before)),
  );
  const blocks = speller.takeNotes();
  if (blocks.length === 0 && isDeepStrictEqual(evidence, root.evidence)) return;
  const added = blocks.map(({ payload }) => ({ ...editor.appendSqueezed('notes', payload), weights: [0] }));
  const notes = new Tree(cursor.file.blocks, root.notes, 1).rewrite(new Map(), added, appender.block);
  // An index holds a number in the steps of its column's scale.
  const holds = ({ key }: StoredIndex): boolean =>
    key.flat().every((column) => {
      const [{ type, scale }, before] = [readingOf(evidence[column]), cursor.columns[column]];
      return scale === before.scale && (type === before.type || before.type === 'integer');
    });
  const outdated = root.indexes.filter((index) => !holds(index) && !index.references);
  editor.stale = [...editor.stale, ...outdated];
  const indexes = root.indexes.flatMap((index) =>
    holds(index) ? index : index.references ? setAsideForGood(index) : [],
  );
  editor.publish({ evidence, notes, indexes });
}
