// What the model of an index is given: a table's statistics, or four figures and even spreads for all else.
import { FrcError } from '../errors.js';
import { stemOf } from '../indexes/btree/secondary/postings.js';
import { chooseGroups, costOfGroup, PREFIX_OVERHEAD } from '../indexes/btree/secondary/prefixes.js';
import { wholeBytes } from '../indexes/btree/tree/sizes.js';
import type { KeyWindow } from '../indexes/key-windows.js';
import type { KeyStatistics } from '../indexes/statistics.js';
import type { IndexModel } from './index-model.js';
import type { KeyFigures } from './index-types.js';

const DEFAULT_KEY_BYTES = 4;
/** What one byte of a key is taken to tell apart. */
const BYTE_VALUES = 128;
/** The ids of a leaf of consecutive rows. */
const CLUSTERED_ID_BYTES = 2;
const MAX_ROWS = 2 ** 48;
const MAX_KEY_BYTES = 2 ** 20;

function prefixSaving(window: KeyWindow): number {
  const groups = chooseGroups(window.map(({ key }) => stemOf(key)));
  return Math.max(-groups.reduce((sum, group) => sum + costOfGroup(group), 0), 0);
}

function idBytesOf(window: KeyWindow): number {
  const ids = window.flatMap(({ first, last }) => [first, last]);
  return wholeBytes(Math.max(...ids) - Math.min(...ids));
}

export function modelOfStatistics({ rows, distinct, keyBytes, sample, windows }: KeyStatistics): IndexModel {
  const overKeys = (of: (window: KeyWindow) => number): number =>
    windows.reduce((sum, window) => sum + of(window), 0) / (windows.flat().length || 1);
  return {
    rows,
    distinct,
    keyBytes,
    prefixedKeyBytes: Math.max(keyBytes - overKeys(prefixSaving), 1),
    idBytes: overKeys((window) => window.length * idBytesOf(window)),
    lists: sample,
  };
}

function checkFigure(what: string, value: unknown, least: number, most: number, whole: boolean): void {
  if (typeof value === 'number' && value >= least && value <= most && (!whole || Number.isInteger(value))) return;
  throw new FrcError(
    'usage',
    `${what} must be a ${whole ? 'whole ' : ''}number from ${least} to ${most}, not ${value}`,
  );
}

export function completeFigures(figures: KeyFigures): Required<KeyFigures> {
  const { rows, distinct = rows, keyBytes = DEFAULT_KEY_BYTES, clusterRatio = 0 } = figures;
  checkFigure('the rows', rows, 1, MAX_ROWS, true);
  checkFigure('the distinct keys', distinct, 1, rows, true);
  checkFigure("a key's bytes", keyBytes, 1, MAX_KEY_BYTES, false);
  checkFigure('the cluster ratio', clusterRatio, 0, 1, false);
  return { rows, distinct, keyBytes, clusterRatio };
}

/** With the best length of prefix, if the keys are spread evenly over all that their bytes can spell. */
function evenKeyBytes(distinct: number, keyBytes: number): number {
  let least = keyBytes;
  for (let length = 1; length < keyBytes && BYTE_VALUES ** length < distinct; length++)
    least = Math.min(least, keyBytes - length + (BYTE_VALUES ** length * (length + PREFIX_OVERHEAD)) / distinct);
  return least;
}

export function modelOfFigures({ rows, distinct, keyBytes, clusterRatio }: Required<KeyFigures>): IndexModel {
  const listOf = (count: number, weight: number): IndexModel['lists'][number] => {
    const adjacent = clusterRatio * (count - 1);
    const runs = count - adjacent;
    const last = count - 1 + ((rows - count) * (runs - 1)) / (runs + 1);
    return { weight, rows: count, first: 0, last, adjacent, steady: 0 };
  };
  const [each, longer] = [Math.floor(rows / distinct), rows % distinct];
  return {
    rows,
    distinct,
    keyBytes,
    prefixedKeyBytes: evenKeyBytes(distinct, keyBytes),
    idBytes: Math.min(wholeBytes(rows), clusterRatio === 1 ? CLUSTERED_ID_BYTES : Infinity),
    lists: [listOf(each, distinct - longer), listOf(each + 1, longer)],
  };
}
