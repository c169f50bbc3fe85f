// Reads what `segment-plan.ts` wrote.
import type { ByteReader } from '../bytes/reader.js';
import { type Form, formFlags, holdsNumber, holdsText } from '../columns/form.js';
import { readForm } from '../columns/form-codec.js';
import { FormSet } from '../columns/form-set.js';
import { readIntegerEncoding } from '../encodings/integers/registry.js';
import type { DimensionTable, Extent, Presence, VectorReader } from '../encodings/reading.js';
import { readTextEncoding } from '../encodings/text/registry.js';
import { checkStored } from '../errors.js';
import type { Arena } from '../kernels/arena.js';
import { SegmentProbes } from './probes.js';

/** Well above what a writer makes: a table's columns, with row numbers and line ends, and the forms of one. */
export const MAX_STORED_COLUMNS = 1 << 16;
const MAX_STORED_FORMS = 1024;

export interface ColumnLayout {
  forms: FormSet;
  /** Stream ids, or -1. */
  selectors: number;
  numbers: number;
  text: VectorReader | undefined;
}

export interface StreamLayout {
  column: number;
  presence: Presence | undefined;
  reader: VectorReader;
}

export interface SegmentLayout {
  /** The table's own come first, then any row numbers, and last the line ends. */
  columns: ColumnLayout[];
  fieldColumns: number;
  streams: StreamLayout[];
  sectionCount: number;
  probes: SegmentProbes;
}

export function readSegmentLayout(
  header: ByteReader,
  arena: Arena,
  dimensionTable: (extents: Extent[]) => DimensionTable,
  numbered = false,
): SegmentLayout {
  const declared: Omit<StreamLayout, 'reader'>[] = [];
  let sectionCount = 0;
  const nextSection = (): number => sectionCount++;

  const columns = header.list((column): ColumnLayout => {
    const declareStream = (presence: Presence | undefined): number => declared.push({ column, presence }) - 1;
    const forms = header.list(() => readForm(header), MAX_STORED_FORMS);
    checkStored(forms.length > 0, 'a column has no forms');
    const selectors = forms.length > 1 ? declareStream(undefined) : -1;
    const presenceOf = (test: (form: Form) => boolean): Presence | undefined =>
      forms.every(test)
        ? undefined
        : { selector: selectors, table: arena.copyIn(formFlags(forms, test)), size: forms.length };
    const numbers = forms.some(holdsNumber) ? declareStream(presenceOf(holdsNumber)) : -1;
    const text = forms.some(holdsText)
      ? readTextEncoding({ header, arena, presence: presenceOf(holdsText), nextSection, declareStream, dimensionTable })
      : undefined;
    return { forms: new FormSet(arena, forms), selectors, numbers, text };
  }, MAX_STORED_COLUMNS);
  const fieldColumns = columns.length - (numbered ? 2 : 1);
  checkStored(fieldColumns >= 0, 'a segment has no line ends');
  checkStored(!numbered || columns[fieldColumns].numbers >= 0, 'a segment has no row numbers');
  const streams = declared.map(({ column, presence }) => ({
    column,
    presence,
    reader: readIntegerEncoding({ header, arena, presence, nextSection }, declared.length),
  }));
  const probes = new SegmentProbes(arena, columns.slice(0, fieldColumns), streams);
  return { columns, fieldColumns, streams, sectionCount, probes };
}
