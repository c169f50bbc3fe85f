// What the new root needs beside the pages. Where the last root is gone, an older one or an outline stands in.
import { valueField } from '../arrow/field.js';
import { declaredEvidence } from '../arrow/number-forms.js';
import { decodeSchema } from '../arrow/schema-reader.js';
import { type Evidence, mergeEvidence, NO_EVIDENCE, readingOf, SEEN } from '../columns/evidence.js';
import { FrcError } from '../errors.js';
import { sortsAlike } from '../order/keys.js';
import type { BlockPlace } from '../store/block.js';
import { type Description, decodeDescription } from '../store/description.js';
import { unlessDamaged } from '../store/failure.js';
import { decodeOutline, type Outline } from '../store/outline.js';
import { INPUT_ORDER, type StoredOrder } from '../store/stored-order.js';
import { Tree, type TreeEntry } from '../store/tree.js';
import { isGap } from './history.js';
import type { Listing } from './listing.js';
import type { FoundSegment, Remains } from './remains.js';

export interface Facts extends Outline {
  description: Description;
  descriptionPlace: BlockPlace;
  notes: TreeEntry[];
  /** No block of notes is missing, and each has its weight. */
  allNotes: boolean;
  /** Neither a root nor an outline is left. */
  guessed: boolean;
}

function findNotes(remains: Remains, { root, final }: Listing): Pick<Facts, 'notes' | 'allNotes'> {
  const sound = new Map(remains.all('notes').map((block) => [block.offset, { ...block, weights: [0] }]));
  const walked = root && final ? unlessDamaged(() => [...new Tree(remains.reader, root.notes, 1).walk()]) : undefined;
  const notes = walked?.flatMap(({ entry, isNode }) => (isNode ? [] : entry));
  const allNotes =
    notes?.length === sound.size && notes.every(({ offset, length }) => sound.get(offset)?.length === length);
  return { notes: allNotes ? notes : [...sound.values()], allNotes };
}

function evidenceBefore({ typed, names }: Description): Evidence[] {
  return typed ? decodeSchema(typed.schema).fields.map(valueField).map(declaredEvidence) : names.map(() => NO_EVIDENCE);
}

/** A change keeps a column's type, but may bring longer numbers or more places. */
function widened(known: Evidence, own: Evidence): Evidence {
  if (known.seen === 0) return own;
  const lengths = known.seen & (SEEN.float | SEEN.infinity) ? 0 : SEEN.long | SEEN.longInteger;
  return { seen: known.seen | (own.seen & lengths), places: Math.max(known.places, own.places) };
}

/** Rows that hold their numbers can go back in order without the key. */
function orderOf(segments: readonly FoundSegment[]): StoredOrder {
  const numbered = segments.some(({ head }) => head.storage === 'numbered');
  return numbered ? { ...INPUT_ORDER, kind: 'btree', numbered, key: [[0]] } : INPUT_ORDER;
}

export function gatherFacts(remains: Remains, listing: Listing): Facts {
  const found = remains.latest('description', (bytes) => decodeDescription(bytes.raw(bytes.remaining)));
  if (found === undefined) {
    if (remains.found.committed === undefined && remains.found.parts.every(({ kind }) => kind === 'damage'))
      throw new FrcError('unsupported', 'it is not a .frpage file, or nothing of one is left');
    throw new FrcError(
      'corrupt',
      "nothing can be saved: the description, which holds the table's header and dialect, is gone",
    );
  }
  const { root, rootEnd, listed } = listing;
  const known = root
    ? { ...root, settled: true, encoding: root.transcoding?.encoding }
    : remains.latest('outline', decodeOutline)?.value;
  const numbers = new Set(listed.flatMap((page) => (isGap(page) ? [] : page.segment)));
  const segments = [...numbers].flatMap((number) => remains.segments.get(number) ?? []);
  const evidence = [...(known?.evidence ?? evidenceBefore(found.value))];
  for (const { head } of segments.filter(({ block }) => block.offset >= rootEnd))
    for (const [column, own] of head.evidence.entries())
      evidence[column] = (known?.settled ? widened : mergeEvidence)(evidence[column] ?? NO_EVIDENCE, own);

  const order = known?.order ?? orderOf(segments);
  const key = order.key.map((levels) => levels.map((column) => (column < evidence.length ? column : 0)));
  const sortsAsBefore = (column: number): boolean =>
    known?.evidence[column] !== undefined && sortsAlike(readingOf(known.evidence[column]), readingOf(evidence[column]));
  return {
    description: found.value,
    descriptionPlace: found.place,
    evidence,
    settled: true,
    order: { ...order, key, searchable: order.searchable && order.key.flat().every(sortsAsBefore) },
    encoding: known?.encoding,
    guessed: known === undefined,
    ...findNotes(remains, listing),
  };
}
