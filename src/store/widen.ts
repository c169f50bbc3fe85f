import { type Evidence, NO_EVIDENCE, readingOf } from '../columns/evidence.js';
import type { Root } from './root.js';

export function readAlike(left: Evidence = NO_EVIDENCE, right: Evidence = NO_EVIDENCE): boolean {
  return JSON.stringify(readingOf(left)) === JSON.stringify(readingOf(right));
}

/** The root of a part, with the column types of its dataset. What was sorted as another type cannot be searched. */
export function widenRoot(root: Root, evidence: Evidence[]): Root {
  const holds = ({ key }: { key: number[][] }): boolean =>
    key.flat().every((column) => readAlike(root.evidence[column], evidence[column]));
  const order = { ...root.order, searchable: root.order.searchable && holds(root.order) };
  return { ...root, evidence, order, indexes: root.indexes.filter(holds) };
}
