// A table and a store of blocks in plain arrays, for testing a kind of index without a file.
import { AFTER_PARTS, BEFORE_PARTS, NULL_PART, partOf, vectorOf } from '../../dist/indexes/key-part.js';
import { Workspace } from '../../dist/order/workspace.js';
import { BLOCK_OVERHEAD } from '../../dist/store/block.js';

const PAGE_ROWS = 90;
const BATCH_ROWS = 64;

const wholeKey = ({ values }) => values.map(partOf).join('');
const byKey = (left, right) => (wholeKey(left) < wholeKey(right) ? -1 : Number(wholeKey(left) > wholeKey(right)));

function chunked(items, size) {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}

export class ModelTable {
  /** `key` is a list of dimensions of `{ name, type, scale }`. A row is a list of bigints, byte strings and nulls. */
  constructor(key, rows, sorted = false) {
    const stored = rows.map((values) => ({ values }));
    if (sorted) stored.sort(byKey);
    this.key = key;
    this.sorted = sorted;
    this.idLimit = rows.length;
    this.pages = chunked(
      stored.map(({ values }, id) => ({ id, values })),
      PAGE_ROWS,
    );
  }

  get rows() {
    return this.pages.flat();
  }

  get rowCount() {
    return this.pages.reduce((sum, page) => sum + page.length, 0);
  }

  keyed(rows) {
    return {
      ids: Float64Array.from(rows, ({ id }) => id),
      columns: this.key.flat().map((_, column) => vectorOf(rows.map(({ values }) => partOf(values[column])))),
    };
  }

  keysOf(ids) {
    const wanted = new Set(ids);
    return this.keyed(this.rows.filter(({ id }) => wanted.has(id)));
  }

  *batches({ start, end } = { start: 0, end: Infinity }) {
    let first = 0;
    for (const page of this.pages) {
      const stop = Math.min(end - first, page.length);
      for (let slot = Math.max(start - first, 0); slot < stop; slot += BATCH_ROWS) {
        const rows = page.slice(slot, Math.min(slot + BATCH_ROWS, stop));
        yield { ...this.keyed(rows), place: first + slot, startsPage: slot === 0 };
      }
      first += page.length;
    }
  }

  /** `edits` maps an id to new values, or to null for a deletion. Returns what an index's `update` takes. */
  change(edits, inserted = []) {
    const removed = this.rows.filter(({ id }) => edits.has(id));
    const updated = [...edits].filter(([, values]) => values).map(([id, values]) => ({ id, values }));
    const fresh = inserted.map((values) => ({ id: this.idLimit++, values }));
    const before = [...this.pages, []];
    const after = before.map((page) =>
      page.flatMap((row) =>
        !edits.has(row.id) ? [row] : this.sorted ? [] : updated.filter(({ id }) => id === row.id),
      ),
    );
    for (const row of this.sorted ? [...updated, ...fresh] : fresh) {
      const page = this.sorted ? this.pages.findLastIndex(([first]) => byKey(first, row) <= 0) : this.pages.length;
      after[Math.max(page, 0)].push(row);
    }
    const splices = [];
    let place = 0;
    this.pages = after.flatMap((rows, at) => {
      const same = rows.length === before[at].length && rows.every((row, slot) => row === before[at][slot]);
      if (!same) splices.push({ place, removedRows: before[at].length, addedRows: rows.length });
      place += rows.length;
      return chunked(this.sorted && !same ? rows.sort(byKey) : rows, PAGE_ROWS);
    });
    return { removed: this.keyed(removed), added: this.keyed([...updated, ...fresh]), splices };
  }
}

class ModelBlocks {
  payloads = new Map();
  /** The offsets that were read. */
  touched = new Set();
  bytes = 0;

  write(payload) {
    const place = { offset: 40 + this.bytes, length: payload.length + BLOCK_OVERHEAD };
    this.payloads.set(place.offset, Buffer.from(payload));
    this.bytes += place.length;
    return place;
  }

  read({ offset, length }, parse) {
    const payload = this.payloads.get(offset);
    if (payload?.length !== length - BLOCK_OVERHEAD)
      throw Object.assign(new Error('there is no such block'), { name: 'FrcError', kind: 'corrupt' });
    this.touched.add(offset);
    return parse(payload);
  }
}

export function contextOf(table, { settings = {}, referenced, memory } = {}) {
  const blocks = new ModelBlocks();
  return {
    table,
    referenced,
    settings: { pageSize: 1024, ...settings },
    blocks,
    write: (payload) => blocks.write(payload),
    workspace: new Workspace(memory),
  };
}

export function pointOf(value) {
  const next = value === null ? AFTER_PARTS : partOf(typeof value === 'string' ? `${value}\0` : value + 1n);
  return { start: partOf(value), end: next, point: true };
}

/** From `low` up to `high`; either may be left out. Nulls are not in it. */
export function rangeOf(low, high) {
  return {
    start: low === undefined ? BEFORE_PARTS : partOf(low),
    end: high === undefined ? NULL_PART : partOf(high),
    point: false,
  };
}

export function meets(query, { values }) {
  const holds = (ranges, part) => ranges.some(({ start, end }) => start <= part && part < end);
  return query.every((ranges, column) => ranges === undefined || holds(ranges, partOf(values[column])));
}

/** The ascending ids of what a search ran to. */
export function idsOf(table, found) {
  if (!Array.isArray(found)) return [...found.ids()];
  const { rows } = table;
  return found.flatMap(({ start, end }) => rows.slice(start, end).map(({ id }) => id)).sort((a, b) => a - b);
}
