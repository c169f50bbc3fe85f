// Where a column's cells could not decide how to read it, or a few of them made it text.
import { type CellKind, talliesOf } from '../columns/census.js';
import { type Conflict, conflictOf, type Evidence, readingOf, SEEN, typeOf } from '../columns/evidence.js';
import type { Punctuation } from '../columns/punctuation.js';
import { quotedCell, quotedName, typeFlag } from './wording.js';

interface Subject {
  name: string;
  evidence: Evidence;
}

/** Columns with the same `topic` share a line, which tells of the first. */
interface Remark {
  topic: string;
  text: string;
}

const MAX_ALSO_NAMED = 3;
/** Up to this share of other cells, or one such cell, a column was likely meant to have a type. */
const STRAY_SHARE = 0.01;
const LEAST_TYPED_CELLS = 5;
const FAMILIES: CellKind[][] = [
  ['integer', 'decimal', 'float'],
  ['percentage'],
  ['date', 'timestamp'],
  ['time'],
  ['boolean'],
];

function conflictText({ name, evidence: { seen } }: Subject, conflict: Conflict): string {
  const column = quotedName(name);
  const either = (type: string, first: string, second: string): string =>
    `${typeFlag(name, `${type}:${first}`)} or ${typeFlag(name, `${type}:${second}`)}`;
  switch (conflict) {
    case 'dateOrder':
      return `the dates in ${column} are ambiguous: they could start with the day or with the month, so they read as text; ${either(seen & SEEN.timestamp ? 'timestamp' : 'date', 'dmy', 'mdy')} decides it${seen & SEEN.dayFirst && seen & SEEN.monthFirst ? ', or :ymd if they start with the year' : ''}`;
    case 'decimalMark':
      return `the numbers in ${column} seem to have both decimal points and decimal commas, so they read as text; ${either('decimal', 'point', 'comma')} decides it`;
    case 'currency':
      return `${column} holds more than one currency, so it reads as text; ${typeFlag(name, 'decimal')} reads the amounts alone`;
    case 'code':
      return `${column} reads as text, since its cells look like ${seen & SEEN.decimalComma ? 'IP addresses' : 'phone numbers'}; ${typeFlag(name, 'integer')} reads them as numbers`;
    default:
      return `${column} holds floats and integers that a float would round, so it reads as text; ${typeFlag(name, 'float')} accepts the rounding`;
  }
}

function yearRemark({ name, evidence }: Subject): Remark {
  const flags = ['dmy', 'ymd'].map((order) => typeFlag(name, `${typeOf(evidence)}:${order}`)).join(' or ');
  return {
    topic: 'year',
    text: `the dates in ${quotedName(name)} were read with the day first and a year of two digits last; ${flags} decides it`,
  };
}

/** `proven` are the decimal marks that other columns show: true for a comma. */
function markRemark({ name, evidence }: Subject, proven: ReadonlySet<boolean>, delimiter: string): Remark | undefined {
  const { marked, twoWays } = evidence.census ?? {};
  const { decimalComma = false, type } = readingOf(evidence);
  if (!twoWays || marked === undefined) return undefined;
  const usual = proven.has(decimalComma) || !(marked.includes(',') || decimalComma || delimiter === ';');
  if (usual && !proven.has(!decimalComma)) return undefined;
  const [taken, other] = decimalComma ? ['comma', 'point'] : ['point', 'comma'];
  const meaning = type === 'decimal' ? `a decimal ${taken}` : 'a thousands separator';
  const flags = `${typeFlag(name, `${type}:${taken}`)} or ${typeFlag(name, `${type === 'decimal' ? 'integer' : 'decimal'}:${other}`)}`;
  return {
    topic: meaning,
    text: `the numbers in ${quotedName(name)} are ambiguous: ${quotedCell(marked)} was read as having ${meaning}; ${flags} decides it`,
  };
}

function textRemark({ name, evidence }: Subject): Remark | undefined {
  const tallies = talliesOf(evidence.census);
  const { quantity } = evidence.census?.kinds ?? {};
  if (quantity && tallies.length === 1) {
    const text = `${quotedName(name)} reads as text, since cells such as ${quotedCell(quantity.example)} have a unit; ${typeFlag(name, 'decimal')} reads the numbers alone`;
    return { topic: 'unit', text };
  }
  const total = tallies.reduce((sum, [, { count }]) => sum + count, 0);
  for (const family of FAMILIES) {
    const strays = tallies.filter(([kind]) => !family.includes(kind));
    const count = strays.reduce((sum, [, tally]) => sum + tally.count, 0);
    if (count === 0 || count > Math.max(1, STRAY_SHARE * total) || total - count < LEAST_TYPED_CELLS) continue;
    // Zeros before a number are a sign of codes, which are meant to be text.
    if (/^[" ]*0\d+[" ]*$/.test(strays[0][1].example)) return undefined;
    const cells = count === 1 ? 'one cell,' : `${count} cells, such as`;
    return {
      topic: 'strays',
      text: `${quotedName(name)} reads as text only because of ${cells} ${quotedCell(strays[0][1].example)}`,
    };
  }
  return undefined;
}

export function columnNotices(names: readonly string[], evidence: readonly Evidence[], dialect: Punctuation): string[] {
  const provenColumns = evidence.filter((column) => column.census?.twoWays === false && typeOf(column) !== 'text');
  const proven = new Set(provenColumns.flatMap((column) => readingOf(column).decimalComma ?? []));
  const topics = new Map<string, { text: string; others: string[] }>();
  names.forEach((name, column) => {
    if (dialect.declared?.get(column)?.type === 'text') return;
    const subject = { name, evidence: evidence[column] };
    const conflict = conflictOf(subject.evidence);
    let remark: Remark | undefined;
    if (conflict) remark = { topic: conflict, text: conflictText(subject, conflict) };
    else if (typeOf(subject.evidence) === 'text') remark = textRemark(subject);
    else if (subject.evidence.seen & SEEN.shortYear) remark = yearRemark(subject);
    else remark = markRemark(subject, proven, dialect.delimiter);
    if (remark === undefined) return;
    if (topics.has(remark.topic)) topics.get(remark.topic)?.others.push(name);
    else topics.set(remark.topic, { text: remark.text, others: [] });
  });
  return [...topics.values()].map(({ text, others }) => {
    const more = others.length > MAX_ALSO_NAMED ? ` and ${others.length - MAX_ALSO_NAMED} more` : '';
    const named = others.slice(0, MAX_ALSO_NAMED).map(quotedName).join(', ');
    return others.length === 0 ? text : `${text} (likewise ${named}${more})`;
  });
}
