// Ids as a pattern and the integers in it. Streams: each row's pattern (0 for none), then one for each slot.
//
// header:  | templates | misfits: u8 | if there are misfits, their text encoding |

import type { Arena } from '../../kernels/arena.js';
import type { Encoding, Presence, TextSource } from '../reading.js';
import { Stream } from '../stream.js';
import { selectRows } from '../vector.js';
import type { Planning } from '../writing.js';
import { findTemplates, readTemplates, splitByTemplates, type TemplateSet, writeTemplates } from './template/index.js';
import type { TextPlan, TextPlanner, TextVector } from './vector.js';

/** Pattern 0 stands for an absent row, and the number after the last pattern for a misfit. */
function flagTable(set: TemplateSet, flag: (slots: number) => boolean, misfit: boolean): Uint8Array {
  return Uint8Array.from([false, ...set.slotCounts.map(flag), misfit], Number);
}

function slotTables(set: TemplateSet): Uint8Array[] {
  return Array.from({ length: Math.max(0, ...set.slotCounts) }, (_, slot) =>
    flagTable(set, (slots) => slot < slots, false),
  );
}

function presenceOf(arena: Arena, selector: number, table: Uint8Array): Presence {
  return { selector, table: arena.copyIn(table), size: table.length };
}

export const templated: Encoding<TextSource> = {
  id: 3,
  read(source) {
    const { arena, header } = source;
    const set = readTemplates(header, arena);
    const patterns = source.declareStream(source.presence);
    const slots = slotTables(set).map((table) => source.declareStream(presenceOf(arena, patterns, table)));
    const misfitRows = presenceOf(
      arena,
      patterns,
      flagTable(set, () => false, true),
    );
    const misfits = header.choice([false, true]) ? source.child(misfitRows) : undefined;
    return {
      read(window, from) {
        const count = window.to - from;
        const vectors = window.allocate(4 * slots.length);
        slots.forEach((slot, index) => {
          const values = window.stream(slot, from);
          window.heap.u32[vectors / 4 + index] = values;
        });
        const spans = window.allocate(8 * count);
        const out = window.allocate(count * set.maxLength);
        window.kernels.fillSpans(spans, count, out, 0);
        window.kernels.joinTemplates(set.address, window.stream(patterns, from), vectors, 0, count, out, spans);
        if (misfits) window.kernels.overlaySpans(spans, misfits.read(window, from), count);
        return spans;
      },
      describe: () => (set.patterns.length === 1 ? 'a template' : `${set.patterns.length} templates`),
    };
  },
};

export function planTemplated(planning: Planning, text: TextVector, planMisfits: TextPlanner): TextPlan | undefined {
  const { arena } = planning;
  const { count, mask } = text.rows;
  const set = findTemplates(arena, text.spans, mask, count);
  if (set === undefined) return undefined;
  const split = splitByTemplates(arena, set, text.spans, mask, count);
  arena.kernels.replaceZeros(split.patterns, mask, count, set.patterns.length + 1);
  const patterns = new Stream(planning, 'selector', split.patterns, text.rows, text.selector);
  const slots = slotTables(set).map(
    (table, slot) =>
      new Stream(planning, 'quantity', split.slots[slot], selectRows(arena, split.patterns, count, table), patterns),
  );
  let misfits: TextPlan | undefined;
  if (split.misfits > 0) {
    const rows = selectRows(
      arena,
      split.patterns,
      count,
      flagTable(set, () => false, true),
    );
    const spans = arena.allocate(8 * count);
    arena.kernels.keepSpans(text.spans, rows.mask, count, spans);
    misfits = planMisfits(planning, { spans, rows, selector: patterns });
  }
  const streams = [patterns, ...slots];
  return {
    bits: streams.reduce(
      (sum, stream) => sum + stream.plan.bits + 40,
      (misfits?.bits ?? 0) + 3 * set.patterns.length * set.maxLength,
    ),
    request: misfits?.request,
    write(sink) {
      writeTemplates(sink.header.byte(templated.id), set);
      for (const stream of streams) sink.declareStream(stream);
      sink.header.byte(Number(misfits !== undefined));
      misfits?.write(sink);
    },
  };
}
