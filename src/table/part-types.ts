// The columns of a dataset get the types that they would have in one file, unless that would make values into text.
import { conflictOf, type Evidence, mergeEvidence, NO_EVIDENCE, typeOf } from '../columns/evidence.js';
import { FrcError } from '../errors.js';
import { columnNames } from '../ingest/column-names.js';
import { quotedName, typeFlag } from '../pipeline/wording.js';
import { printable } from '../printable.js';

export interface PartColumns {
  name: string;
  /** As the header spells them. */
  names: readonly string[];
  evidence: readonly Evidence[];
}

const CONFLICTS = {
  dateOrder: 'day and month in different orders',
  decimalMark: 'different decimal marks',
  currency: 'different currencies',
  precision: 'integers that a float would round',
  code: 'phone numbers or IP addresses',
};

export function mismatch(difference: string): FrcError {
  return new FrcError('unsupported', `the parts are not one table: ${difference}`);
}

function checkNames(first: PartColumns, part: PartColumns): void {
  const shorter = part.names.length < first.names.length ? first : part;
  const column = shorter.names.findIndex((_, place) => part.names[place] !== first.names[place]);
  if (column < 0) return;
  const [one, other] = [first, part].map(
    ({ name, names }) =>
      `${column < names.length ? `is ${quotedName(names[column])}` : 'has no name'} in ${printable(name)}`,
  );
  throw mismatch(`column ${column} ${one}, and ${other}`);
}

export class PartTypes {
  readonly evidence: Evidence[] = [];
  private first: PartColumns | undefined;
  /** For each column, the first part that showed each kind of evidence. */
  private readonly witnesses: Map<number, string>[] = [];

  add(part: PartColumns): void {
    this.first ??= part;
    checkNames(this.first, part);
    for (const [column, evidence] of part.evidence.entries()) {
      this.evidence[column] = mergeEvidence(this.evidence[column] ?? NO_EVIDENCE, evidence);
      this.witnesses[column] ??= new Map();
      if (!this.witnesses[column].has(evidence.seen)) this.witnesses[column].set(evidence.seen, part.name);
    }
  }

  /** Call it once all are added: a later part may settle what earlier ones left open. */
  check(): void {
    for (const [column, merged] of this.evidence.entries()) {
      if (typeOf(merged) !== 'text') continue;
      const parts = [...this.witnesses[column]].map(([seen, name]) => ({ seen, places: 0, name: printable(name) }));
      const typed = parts.find((part) => typeOf(part) !== 'text');
      if (typed === undefined) continue;
      const other = parts.find((part) => typeOf(mergeEvidence(typed, part)) === 'text') ?? parts[parts.length - 1];
      const name = columnNames(this.first?.names ?? [], this.evidence.length)[column];
      const conflict = conflictOf(mergeEvidence(typed, other));
      const cause = conflict ? CONFLICTS[conflict] : typeOf(typed) === typeOf(other) && 'spellings that do not mix';
      throw mismatch(
        `the column ${quotedName(name)} is ${typeOf(typed)} in ${typed.name} and ${typeOf(other)} in ${other.name}` +
          `${cause ? `, with ${cause}` : ''}; compress them with ${typeFlag(name, 'text')}`,
      );
    }
  }
}
