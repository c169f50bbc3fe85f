// Works out expressions for a batch, as far as the kernels are sure. `Evaluator` settles the other rows.
import { FrcError } from '../../errors.js';
import type { Address } from '../../kernels/heap.js';
import { type Expression, type ExpressionOf, type Scalar, TRUTH_BY_ORDER } from '../../query/expression.js';
import { FUNCTIONS } from '../../query/functions/index.js';
import { OPERATORS } from '../../query/vector/column-numbers.js';
import type { EdgeLists } from '../../query/vector/edge-lists.js';
import { translation, VERDICT } from '../../query/vector/verdict.js';
import { signatureOf } from '../plan/attributes.js';
import { GAP, KIND, kindOf, type Memory, scalarAt, type Vector } from './vector.js';

/** The shift and mask of each part in what the kernel `civilFromDays` gives. */
const DATE_PARTS: Record<string, [number, number] | undefined> = {
  year: [16, 0xffff],
  month: [8, 0xff],
  day: [0, 0xff],
};
const CONDITIONS = new Set(['compare', 'within', 'like', 'is', 'not', 'and', 'or']);

function calculateIntegers(memory: Memory, operator: number, left: Vector, right: Vector, rows: number): Vector {
  const { kernels } = memory;
  const [values, gaps] = [memory.allocate(8 * rows), memory.copy(left.gaps, rows)];
  kernels.overrideVerdicts(gaps, right.gaps, rows);
  if (operator > OPERATORS['*'] || !kernels.calculateNarrow(operator, left.values, right.values, rows, values))
    kernels.calculateIntegers(operator, left.values, right.values, rows, values, gaps);
  return { kind: KIND.integer, values, gaps };
}

function scaled(memory: Memory, vector: Vector, factor: bigint, rows: number): Vector {
  if (factor === 1n) return vector;
  return calculateIntegers(memory, OPERATORS['*'], memory.repeated(KIND.integer, factor, rows), vector, rows);
}

export class Calculator {
  private readonly memory: Memory;
  private readonly rows: number;
  private readonly edges: EdgeLists;
  /** Gives every column, and whatever else is known already. */
  private readonly known: (expression: Expression) => Vector | undefined;
  private readonly done = new Map<string, Vector>();

  constructor(memory: Memory, rows: number, edges: EdgeLists, known: Calculator['known']) {
    this.memory = memory;
    this.rows = rows;
    this.edges = edges;
    this.known = known;
  }

  /** A row whose gap is `wide` is unsure, unless the expression is a column. */
  vector(expression: Expression): Vector {
    const signature = signatureOf(expression);
    const vector = this.done.get(signature) ?? this.known(expression) ?? this.calculate(expression);
    this.done.set(signature, vector);
    return vector;
  }

  /** The caller may change them. */
  verdicts(condition: Expression): Address {
    const { memory, rows } = this;
    const { kernels } = memory;
    const known = CONDITIONS.has(condition.kind) ? this.known(condition) : this.vector(condition);
    if (known) return this.test(known.gaps, (out) => kernels.integersWithin(known.values, rows, this.one(), 1, out));
    if (condition.kind === 'not') return this.translated(this.verdicts(condition.operand), [true, null, false]);
    if (condition.kind === 'compare') return this.compare(condition);
    if ('operands' in condition) {
      const [first, ...others] = condition.operands;
      const verdicts = this.verdicts(first);
      for (const other of others) kernels.joinVerdicts(verdicts, this.verdicts(other), rows, condition.kind === 'or');
      return verdicts;
    }
    if (condition.kind === 'is' && condition.value !== null)
      return this.translated(this.verdicts(condition.operand), [!condition.value, false, condition.value]);
    const { operand } = condition as ExpressionOf<'is' | 'like' | 'within'>;
    const { values, gaps } = this.keys(operand);
    if (condition.kind === 'like') {
      const pattern = memory.copyIn(Buffer.from(condition.pattern, 'latin1'));
      return this.test(gaps, (out) => kernels.textsLike(values, rows, pattern, condition.pattern.length, out));
    }
    if (condition.kind !== 'within') return this.translated(memory.copy(gaps, rows), [false, true]);
    const isText = operand.type === 'text';
    const { address, count } = isText ? this.edges.texts(condition.edges) : this.edges.integers(condition.edges, 1n);
    return this.test(gaps, (out) =>
      (isText ? kernels.textsWithin : kernels.integersWithin)(values, rows, address, count, out),
    );
  }

  private one(): Address {
    return this.memory.repeated(KIND.integer, 1n, 1).values;
  }

  private test(gaps: Address, write: (out: Address) => void): Address {
    const out = this.memory.allocate(this.rows);
    write(out);
    this.memory.kernels.overrideVerdicts(out, gaps, this.rows);
    return out;
  }

  private translated(verdicts: Address, truths: readonly (boolean | null)[]): Address {
    this.memory.kernels.translateVerdicts(verdicts, this.rows, translation(truths));
    return verdicts;
  }

  /** Doubles as integers that sort as they do. */
  private keys(expression: Expression): Vector {
    const vector = this.vector(expression);
    if (vector.kind !== KIND.double) return vector;
    const values = this.memory.allocate(8 * this.rows);
    this.memory.kernels.keysOfDoubles(vector.values, this.rows, values);
    return { ...vector, values };
  }

  private compare({ operator, left, right }: ExpressionOf<'compare'>): Address {
    const { kernels } = this.memory;
    const [first, second] = [this.keys(left), this.keys(right)];
    return this.test(second.gaps, (out) => {
      (left.type === 'text' ? kernels.orderTexts : kernels.orderIntegers)(first.values, second.values, this.rows, out);
      kernels.overrideVerdicts(this.translated(out, TRUTH_BY_ORDER[operator]), first.gaps, this.rows);
    });
  }

  private calculate(expression: Expression): Vector {
    const { memory, rows } = this;
    const { kernels } = memory;
    const kind = kindOf(expression);
    if (expression.kind === 'constant') return memory.repeated(kind, expression.value, rows);
    if (expression.kind === 'scaled') return scaled(memory, this.vector(expression.operand), expression.factor, rows);
    if (expression.kind === 'arithmetic') return this.arithmetic(expression);
    if (expression.kind === 'call') return this.call(expression);
    if ('inputs' in expression) return this.choose(expression);
    const out = memory.vector(kind, rows);
    if (expression.kind === 'double') {
      const { values, gaps } = this.vector(expression.operand);
      kernels.doublesOfIntegers(values, rows, -expression.operand.scale, out.values);
      return { ...out, gaps };
    }
    if (expression.kind === 'unicode') {
      const { values, gaps } = this.vector(expression.operand);
      if (!expression.lowerCase) return { kind, values, gaps: memory.filled(rows, VERDICT.unsure) };
      out.gaps = memory.copy(gaps, rows);
      kernels.lowerTexts(values, rows, memory.allocate(kernels.totalLength(values, rows)), out.values, out.gaps);
    } else kernels.cellsOfVerdicts(this.verdicts(expression), rows, out.values, out.gaps);
    return out;
  }

  private arithmetic({ operator, left, right, type }: ExpressionOf<'arithmetic'>): Vector {
    const { memory, rows } = this;
    const { kernels } = memory;
    const [first, second] = [this.vector(left), this.vector(right)];
    if (type !== 'double') {
      const result = calculateIntegers(memory, OPERATORS[operator], first, second, rows);
      if (type === 'date') kernels.doubtFarDays(result.values, rows, result.gaps);
      return result;
    }
    const [values, gaps] = [memory.allocate(8 * rows), memory.copy(first.gaps, rows)];
    kernels.overrideVerdicts(gaps, second.gaps, rows);
    kernels.calculateDoubles(OPERATORS[operator], first.values, second.values, rows, values);
    kernels.doubtNonFinite(values, rows, gaps);
    return { kind: KIND.double, values, gaps };
  }

  /** From the last choice to the first, each of which overrides those after it. */
  private choose({ kind, inputs }: ExpressionOf<'case' | 'coalesce'>): Vector {
    const { memory, rows } = this;
    const out = memory.copyVector(this.vector(inputs[inputs.length - 1]), rows);
    for (let at = inputs.length - 2; at >= 0; at -= kind === 'case' ? 2 : 1) {
      const { values, gaps } = this.vector(inputs[at]);
      const taken =
        kind === 'case' ? this.verdicts(inputs[at - 1]) : this.translated(memory.copy(gaps, rows), [true, false]);
      memory.kernels.chooseCells(taken, values, gaps, rows, out.values, out.gaps);
    }
    return out;
  }

  private call(call: ExpressionOf<'call'>): Vector {
    const { memory, rows } = this;
    const { heap, kernels } = memory;
    const out = memory.repeated(kindOf(call), null, rows);
    const part = call.inputs[0].type === 'date' ? DATE_PARTS[call.name] : undefined;
    if (part) {
      const days = this.vector(call.inputs[0]);
      out.gaps = memory.copy(days.gaps, rows);
      kernels.doubtFarDays(days.values, rows, out.gaps);
      kernels.partsOfDays(days.values, rows, ...part, out.values);
      return out;
    }
    const values = call.inputs.map((input): Scalar | null => (input.kind === 'constant' ? input.value : null));
    const varying = call.inputs.flatMap((input, at) =>
      values[at] === null ? [{ at, vector: this.vector(input) }] : [],
    );
    const gaps = memory.filled(rows, GAP.none);
    for (const { vector } of varying) kernels.overrideVerdicts(gaps, vector.gaps, rows);
    const { apply } = FUNCTIONS[call.name];
    for (let row = 0; row < rows; row++) {
      heap.u8[out.gaps + row] = heap.u8[gaps + row];
      if (heap.u8[gaps + row] !== GAP.none) continue;
      for (const { at, vector } of varying) values[at] = scalarAt(heap, vector, row);
      try {
        memory.set(out, row, apply(values as never[], call));
      } catch (error) {
        if (!(error instanceof FrcError)) throw error;
        // It is an error only if the row needs this value. Errors are slow, so the host takes the later rows too.
        heap.u8.fill(VERDICT.unsure, out.gaps + row, out.gaps + rows);
        break;
      }
    }
    return out;
  }
}
