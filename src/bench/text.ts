// Forces each text strategy on each text column, and counts the bytes that the writer really produces.
import { ByteWriter } from '../bytes/writer.js';
import { readingOf } from '../columns/evidence.js';
import type { ScannedColumn } from '../columns/scan.js';
import { dimension, findDistinctStrings, planDimension } from '../encodings/text/dimension.js';
import { plain, planPlain } from '../encodings/text/plain.js';
import { planText } from '../encodings/text/plan.js';
import { planTemplated, templated } from '../encodings/text/templated.js';
import { planTokenized, tokenized } from '../encodings/text/tokenized.js';
import { TOKEN_STRATEGIES } from '../encodings/text/tokens/index.js';
import type { TextPlan, TextVector } from '../encodings/text/vector.js';
import type { Planning } from '../encodings/writing.js';
import { planColumns } from '../page/segment-plan.js';
import { DimensionRegistry } from '../pipeline/dimension-registry.js';
import { encodeColumns, tableWishes } from '../pipeline/encode-columns.js';
import type { SegmentHead } from '../store/segment-blocks.js';
import { type Coverage, type FirstSegment, readFirstSegment } from './first-segment.js';

export const TEXT_STRATEGIES = ['raw', 'whole', ...TOKEN_STRATEGIES, 'template'] as const;
export type TextStrategy = (typeof TEXT_STRATEGIES)[number];

export interface TextColumnResult {
  name: string;
  /** Null where a strategy does not apply. */
  bytes: Record<TextStrategy, number | null>;
  /** `overlap` borrows from another column, so it has no figure of its own above. */
  picked: TextStrategy | 'overlap';
  pickedBytes: number;
}

export interface TextComparison extends Coverage {
  columns: TextColumnResult[];
}

const HEAD: SegmentHead = {
  number: 0,
  storage: 'columns',
  originalBytes: 0,
  originalCrc: 0,
  lead: new Uint8Array(),
  evidence: [],
};
const LINE_ENDS: ScannedColumn = {
  forms: [{ kind: 'literal', text: '\n' }],
  selectors: 0,
  numbers: undefined,
  text: undefined,
  evidence: { seen: 0, places: 0 },
};

/** Every way in which the planner may apply a strategy. */
function plansOf(planning: Planning, text: TextVector, strategy: TextStrategy): (TextPlan | undefined)[] {
  if (strategy === 'raw') return [planPlain(planning, text)];
  if (strategy === 'template')
    return [planTemplated(planning, text, (inner, rest) => planText(inner, rest, { misfits: true }))];
  if (strategy !== 'whole') return [planTokenized(planning, text, Infinity, strategy)];
  const distinct = findDistinctStrings(planning.arena, text, text.rows.present);
  return [true, false].map((sorted) => distinct && planDimension(planning, text, distinct, { shared: false, sorted }));
}

/** The column's share of a segment that holds nothing else: header, tables and page sections. */
function storedBytes({ planning, coverage, pageSize }: FirstSegment, scanned: ScannedColumn, text: TextPlan): number {
  const columns = [
    { scanned, streams: [], text },
    { scanned: LINE_ENDS, streams: [], text: undefined },
  ];
  const grant = new DimensionRegistry().grant(tableWishes(planning.arena, columns));
  return Math.round(encodeColumns(planning, columns, HEAD, grant, { rows: coverage.rows, pageSize }).columnBytes[0]);
}

/** A plan says what it is only in the header that it writes. */
function strategyOf({ arena }: Planning, plan: TextPlan): TextColumnResult['picked'] {
  const header = new ByteWriter();
  plan.write({ header, arena, addSection() {}, declareStream() {} });
  const [id, variant] = header.finish();
  if (id === tokenized.id) return TOKEN_STRATEGIES[variant];
  if (id === plain.id) return 'raw';
  if (id === dimension.id) return 'whole';
  return id === templated.id ? 'template' : 'overlap';
}

function measureStrategies(segment: FirstSegment, scanned: ScannedColumn, text: TextVector): TextColumnResult['bytes'] {
  const measure = (strategy: TextStrategy): number | null =>
    segment.planning.arena.scoped((arena) => {
      const planning = { ...segment.planning, arena };
      const sizes = plansOf(planning, text, strategy)
        .filter((plan) => plan !== undefined)
        .map((plan) => storedBytes({ ...segment, planning }, scanned, plan));
      return sizes.length > 0 ? Math.min(...sizes) : null;
    });
  return Object.fromEntries(TEXT_STRATEGIES.map((name) => [name, measure(name)])) as TextColumnResult['bytes'];
}

export async function compareTextStrategies(path: string): Promise<TextComparison> {
  const segment = await readFirstSegment(path, 'default');
  const { coverage, names, planning } = segment;
  // Forms and numbers cost the same under every strategy, so they are left out.
  const onlyText = segment.columns.map((column) => ({ ...column, selectors: 0, numbers: undefined }));
  const columns = planColumns(planning, onlyText, coverage.rows).flatMap(({ scanned, text: plan }, column) => {
    if (!plan || !scanned.text || readingOf(scanned.evidence).type !== 'text') return [];
    const bytes = measureStrategies(segment, scanned, { ...scanned.text, selector: undefined });
    // Measuring grants the plan its dimension codes, without which it cannot be written.
    const pickedBytes = storedBytes(segment, scanned, plan);
    return [{ name: names[column], bytes, picked: strategyOf(planning, plan), pickedBytes }];
  });
  return { ...coverage, columns };
}
