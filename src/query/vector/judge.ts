// Gives a condition's verdict on each row of a batch.
import type { Address, Heap } from '../../kernels/heap.js';
import { evaluate } from '../evaluate.js';
import { type Expression, type ExpressionOf, operandsOf, TRUTH_BY_ORDER } from '../expression.js';
import type { QueryColumn } from '../source.js';
import type { Batch } from './batch.js';
import { EdgeLists } from './edge-lists.js';
import { EntryVerdicts } from './entry-verdicts.js';
import { withinFrame } from './framed.js';
import { aligned, keysOf, mergeGaps, numbersOf } from './numbers.js';
import { textsOf } from './texts.js';
import { translation, VERDICT, verdictOf } from './verdict.js';

/** Judges the unsure rows one by one, by their values. */
function settle(batch: Batch, condition: Expression, verdicts: Address): Address {
  const { kernels, heap, rows } = batch;
  const nextUnsure = (from: number): number => kernels.findVerdict(verdicts, from, rows, VERDICT.unsure, true);
  for (let row = nextUnsure(0); row < rows; row = nextUnsure(row + 1)) {
    const verdict = verdictOf(evaluate(condition, batch.row(row)));
    heap.u8[verdicts + row] = verdict;
  }
  return verdicts;
}

export function judgeByValues(batch: Batch, condition: Expression): Address {
  return settle(batch, condition, batch.filled(VERDICT.unsure));
}

function columnsOf(expression: Expression): QueryColumn[] {
  return expression.kind === 'column' ? [expression.column] : [...new Set(operandsOf(expression).flatMap(columnsOf))];
}

function mayFail(expression: Expression): boolean {
  return expression.kind === 'call' || operandsOf(expression).some(mayFail);
}

function translated(batch: Batch, verdicts: Address, truths: readonly (boolean | null)[]): Address {
  batch.kernels.translateVerdicts(verdicts, batch.rows, translation(truths));
  return verdicts;
}

/** The next three write their verdicts to `out`, and return the gaps of their operands. */
function compare(batch: Batch, { operator, left, right }: ExpressionOf<'compare'>, out: Address): Address {
  const { kernels, rows } = batch;
  const [first, second] =
    left.type === 'text'
      ? [textsOf(batch, left), textsOf(batch, right)].map(({ spans, gaps }) => ({ values: spans, gaps }))
      : aligned(batch, keysOf(batch, left), keysOf(batch, right));
  (left.type === 'text' ? kernels.orderTexts : kernels.orderIntegers)(first.values, second.values, rows, out);
  translated(batch, out, TRUTH_BY_ORDER[operator]);
  return mergeGaps(batch, first.gaps, second.gaps);
}

function like(batch: Batch, { operand, pattern }: ExpressionOf<'like'>, out: Address): Address {
  const { spans, gaps } = textsOf(batch, operand);
  batch.kernels.textsLike(spans, batch.rows, batch.copyIn(Buffer.from(pattern, 'latin1')), pattern.length, out);
  return gaps;
}

function within(batch: Batch, condition: ExpressionOf<'within'>, lists: EdgeLists, out: Address): Address {
  const { operand, edges } = condition;
  if (operand.type === 'text') {
    const { spans, gaps } = textsOf(batch, operand);
    const { address, count } = lists.texts(edges);
    batch.kernels.textsWithin(spans, batch.rows, address, count, out);
    return gaps;
  }
  const framedGaps = withinFrame(batch, condition, out);
  if (framedGaps !== undefined) return framedGaps;
  const { values, gaps, step } = keysOf(batch, operand);
  const { address, count } = lists.integers(edges, step);
  batch.kernels.integersWithin(values, batch.rows, address, count, out);
  return gaps;
}

export class Judge {
  private readonly heap: Heap;
  private readonly edgeLists: EdgeLists;
  /** For the largest parts of the condition that look at one text column and no other. */
  private readonly byEntry = new Map<Expression, EntryVerdicts>();
  private readonly failing = new Set<Expression>();

  constructor(heap: Heap, condition: Expression) {
    this.heap = heap;
    this.edgeLists = new EdgeLists(heap);
    this.findTextParts(condition);
  }

  /** The caller may change them. None is unsure. */
  verdicts(batch: Batch, condition: Expression): Address {
    const entries = this.byEntry.get(condition);
    const framed = entries?.ofFrame(batch);
    if (framed !== undefined) return framed;
    const cells = entries && batch.source.codedCells?.(entries.column.index);
    if (entries && cells) return entries.ofRows(batch, cells, (texts) => this.verdicts(texts, condition));
    if ('operands' in condition) return this.junction(batch, condition);
    if (condition.kind === 'constant') return batch.filled(verdictOf(condition.value));
    if (condition.kind === 'not')
      return translated(batch, this.verdicts(batch, condition.operand), [true, null, false]);
    if (condition.kind === 'is') return this.is(batch, condition);
    const out = batch.vector(1);
    let gaps: Address;
    if (condition.kind === 'within') gaps = within(batch, condition, this.edgeLists, out);
    else if (condition.kind === 'compare') gaps = compare(batch, condition, out);
    else if (condition.kind === 'like') gaps = like(batch, condition, out);
    else return judgeByValues(batch, condition);
    batch.kernels.overrideVerdicts(out, gaps, batch.rows);
    return settle(batch, condition, out);
  }

  release(): void {
    this.edgeLists.release();
    for (const entries of this.byEntry.values()) entries.release();
  }

  private findTextParts(condition: Expression): void {
    if (condition.type !== 'boolean') return;
    if (mayFail(condition)) this.failing.add(condition);
    const [column, ...others] = columnsOf(condition);
    if (column?.type === 'text' && others.length === 0 && !this.failing.has(condition))
      this.byEntry.set(condition, new EntryVerdicts(this.heap, condition, column));
    else for (const operand of operandsOf(condition)) this.findTextParts(operand);
  }

  /** Stops once every row is decided, so that the columns of later operands are not decoded. */
  private junction(batch: Batch, condition: ExpressionOf<'and' | 'or'>): Address {
    const { kind, operands } = condition;
    const { kernels, rows } = batch;
    const verdicts = this.verdicts(batch, operands[0]);
    for (const operand of operands.slice(1)) {
      if (kernels.findVerdict(verdicts, 0, rows, verdictOf(kind === 'or'), false) === rows) break;
      if (this.failing.has(operand)) {
        // It must see only the rows that those before it leave open.
        const decided = verdictOf(kind === 'or');
        for (let at = verdicts; at < verdicts + rows; at++)
          if (this.heap.u8[at] !== decided) this.heap.u8[at] = VERDICT.unsure;
        return settle(batch, condition, verdicts);
      }
      kernels.combineVerdicts(verdicts, this.verdicts(batch, operand), rows, kind === 'or');
    }
    return verdicts;
  }

  private is(batch: Batch, condition: ExpressionOf<'is'>): Address {
    const { operand, value } = condition;
    if (operand.type === 'boolean' && operand.kind !== 'column')
      return translated(batch, this.verdicts(batch, operand), [value === false, value === null, value === true]);
    const { gaps } = operand.type === 'text' ? textsOf(batch, operand) : numbersOf(batch, operand);
    return settle(batch, condition, translated(batch, batch.copyOf(gaps), [false, true]));
  }
}
