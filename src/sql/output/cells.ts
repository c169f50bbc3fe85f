// A result's vectors as the cells that a page would give, so that `export/` writes them as it writes a table.
import { type Form, MAX_PLACES } from '../../columns/form.js';
import { type Cells, FormSet } from '../../columns/form-set.js';
import { Arena } from '../../kernels/arena.js';
import type { Typed } from '../../query/expression.js';
import { spell } from '../../query/functions/casts.js';
import { TICK_SCALE } from '../../query/scalars.js';
import type { ColumnType } from '../../types.js';
import { GAP, KIND, type Memory, scalarAt, type Vector } from '../vectors/vector.js';

export interface ResultColumn {
  name: string;
  type: ColumnType;
  scale: number;
  typed: Typed;
  zoned: boolean;
}

/** How the output writes what is not a value's own spelling. */
export interface Style {
  null: Form;
  text: Form;
  emptyText: Form;
  /** For infinity and NaN. */
  notFinite(value: number): string;
}

const BARE = { prefix: '', suffix: '' };
const VERBATIM: Form = { kind: 'text', prefix: '', quoting: 'never' };
const NUMBER = { ...BARE, sign: 'minus', point: '.' } as const;

function formOf({ typed: { type, scale }, zoned }: ResultColumn, style: Style): Form {
  const temporal = { kind: 'temporal', ...BARE, days: false, minPlaces: 0, scale: TICK_SCALE, zone: 0 } as const;
  switch (type) {
    case 'boolean':
      return { kind: 'boolean', no: 'false', yes: 'true' };
    case 'exact':
      return {
        kind: 'number',
        ...NUMBER,
        minDigits: 1,
        group: '',
        minPlaces: Math.min(scale, MAX_PLACES),
        scale: Math.min(scale, MAX_PLACES),
      };
    case 'double':
      return {
        kind: 'float',
        ...NUMBER,
        minPlaces: 1,
        low: -4,
        high: 16,
        letter: 'e',
        exponentPlus: true,
        exponentDigits: 2,
      };
    case 'date':
      return { ...temporal, pattern: '%Y-%m-%d', days: true, scale: 0 };
    case 'time':
      return { ...temporal, pattern: '%H:%M:%S%f' };
    case 'timestamp':
      return { ...temporal, pattern: `%Y-%m-%dT%H:%M:%S%f${zoned ? 'Z' : ''}` };
    default:
      return type === 'text' ? style.text : style.null;
  }
}

export class CellMaker {
  private readonly memory: Memory;
  private readonly column: ResultColumn;
  private readonly style: Style;
  private readonly forms: FormSet;

  constructor(memory: Memory, column: ResultColumn, style: Style) {
    this.memory = memory;
    this.column = column;
    this.style = style;
    // A row's gap selects its form. What no kernel spells is marked as wide, and spelled here.
    this.forms = new FormSet(new Arena(memory.heap), [formOf(column, style), style.null, style.emptyText, VERBATIM]);
  }

  cells(vector: Vector, rows: number): Cells {
    const { memory, forms } = this;
    const { kernels, heap } = memory;
    const { kind, values } = vector;
    const { typed, zoned } = this.column;
    const [gaps, selectors] = [memory.copy(vector.gaps, rows), memory.allocate(8 * rows)];
    if (kind === KIND.double) kernels.doubtNonFinite(values, rows, gaps);
    if (typed.scale > MAX_PLACES || typed.type === 'time')
      memory.eachWith(GAP.none, gaps, rows, (row) => heap.u8.fill(GAP.wide, gaps + row, gaps + row + 1));
    kernels.selectorsOfGaps(values, gaps, kind, rows, selectors);
    if (kind === KIND.text) return { forms, selectors, numbers: 0, texts: values };
    const texts = memory.has(GAP.wide, gaps, rows) ? memory.filled(8 * rows, 0) : 0;
    memory.eachWith(GAP.wide, gaps, rows, (row) => {
      const value = scalarAt(heap, vector, row) ?? '';
      memory.setSpan(
        texts,
        row,
        typeof value === 'number' ? this.style.notFinite(value) : spell(value, typed, 'T') + (zoned ? 'Z' : ''),
      );
    });
    return { forms, selectors, numbers: values, texts };
  }
}
