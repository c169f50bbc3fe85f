import { FrcError } from '../errors.js';
import type { Row } from '../types.js';
import type { Cursor } from './cursor.js';
import type { KeyFinder } from './key-finder.js';

function namesOfKey(key: Readonly<Row>): string[] {
  const names = typeof key === 'object' && key !== null && !Array.isArray(key) ? Object.keys(key) : [];
  if (names.length === 0) throw new FrcError('usage', 'a key is an object of one or more column names and values');
  return names;
}

/** A table's finders, one for each set of columns that has been looked up. Their code loads with the first. */
export class KeyFinders {
  private readonly cursor: Cursor;
  private readonly ready: { names: string[]; finder: KeyFinder }[] = [];

  constructor(cursor: Cursor) {
    this.cursor = cursor;
  }

  /** Undefined if the key's columns are ready. */
  prepare(key: Readonly<Row>): Promise<void> | undefined {
    const names = namesOfKey(key);
    return this.finderOf(names) ? undefined : this.open(names);
  }

  find(key: Readonly<Row>): Row[] {
    const finder = this.finderOf(namesOfKey(key));
    if (finder === undefined) throw new FrcError('usage', 'await find() with these columns once, before findSync()');
    return finder.find(key);
  }

  private finderOf(wanted: readonly string[]): KeyFinder | undefined {
    return this.ready.find(({ names }) => names.length === wanted.length && wanted.every((one) => names.includes(one)))
      ?.finder;
  }

  private async open(names: string[]): Promise<void> {
    const finder = await (await import('./key-finder.js')).KeyFinder.open(this.cursor, names);
    if (!this.finderOf(names)) this.ready.push({ names, finder });
  }
}
