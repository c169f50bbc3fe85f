import type { Form } from '../../columns/form.js';
import { AS_WRITTEN, type CellSource } from '../../columns/form-set.js';
import { escapeFormula, headerLine, renderDelimited } from '../../export/delimited.js';
import { jsonRenderer } from '../../export/jsonl.js';
import type { QueryOutput } from '../../sql-types.js';
import type { Context } from '../run/context.js';
import type { Batches } from '../vectors/vector.js';
import { CellMaker, type ResultColumn, type Style } from './cells.js';

const literal = (text: string): Form => ({ kind: 'literal', text });

const DELIMITED: Style = {
  null: literal(''),
  text: { kind: 'text', prefix: '', quoting: 'needed' },
  emptyText: literal('""'),
  notFinite: String,
};

/** As `extract` writes values for JSON, and for the types of Arrow. */
export const AS_VALUES: Style = {
  null: { kind: 'absent' },
  text: { kind: 'text', prefix: '', quoting: 'never' },
  emptyText: literal(''),
  notFinite: (value) => (Number.isNaN(value) ? '"NaN"' : `${value < 0 ? '-' : ''}1e999`),
};

export async function* asText(
  context: Context,
  columns: readonly ResultColumn[],
  batches: Batches,
  output: QueryOutput,
): AsyncGenerator<Uint8Array> {
  const { format, header = true, escapeFormulas } = output;
  const [memory, speller] = [context.memory(), context.memory()];
  const makers = columns.map((column) => new CellMaker(memory, column, format === 'jsonl' ? AS_VALUES : DELIMITED));
  const punctuation = { delimiter: format === 'tsv' ? '\t' : ',', quote: '"', escape: '"', spaced: false };
  const guarded = escapeFormulas ? columns.map(({ type }) => type === 'text') : undefined;
  const style = { punctuation, respelling: AS_WRITTEN, newline: '\n', guarded };
  const json =
    format === 'jsonl' &&
    jsonRenderer(
      speller,
      columns.map((column, index) => ({ ...column, index, respelling: AS_WRITTEN })),
    );
  // The names wait for the first rows, so that a query that fails early writes nothing.
  const heads =
    header && !json
      ? [
          headerLine(
            columns.map(({ name }) => (guarded ? escapeFormula(name) : name)),
            punctuation,
            '\n',
          ),
        ]
      : [];
  for await (const { rows, vectors } of batches) {
    memory.reset();
    const source = { cells: (at: number) => makers[at].cells(vectors[at], rows) } as CellSource;
    const text = Buffer.from(
      json ? json.render(source, rows) : renderDelimited(speller, source, rows, [...columns.keys()], style).text,
    );
    yield* [...heads.splice(0), text];
  }
  yield* heads;
}
