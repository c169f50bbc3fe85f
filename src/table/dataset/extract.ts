import { parsePartName } from '../../store/part-names.js';
import type { ExtractOptions } from '../../types.js';
import { checkOutput, isTyped, isUntouched } from '../extract.js';
import type { OpenParts } from './open-parts.js';
import type { Original } from './origins.js';
import { divide } from './shares.js';

const LONGEST_LINE_END = 4;

/** The first part's original, and then the others' without what stands before their rows. */
async function* joinOriginals(
  parts: OpenParts,
  { skip, newline, lineEnds }: NonNullable<Original['joints']>,
  options: ExtractOptions,
): AsyncGenerator<Uint8Array> {
  let ending = Buffer.alloc(0);
  for (const { index, part, table } of parts.visitAll()) {
    const ended = ending.length === 0 || lineEnds.some((end) => end.equals(ending.subarray(-end.length)));
    // A later part of one input goes on just where the one before it stopped.
    let needsNewline = !ended && !parsePartName(part.name)?.number;
    let skipped = 0;
    for await (const whole of table.extract(options)) {
      const chunk = whole.subarray(skip[index] - skipped);
      skipped += whole.length - chunk.length;
      if (chunk.length === 0) continue;
      if (needsNewline) yield Buffer.from(newline);
      needsNewline = false;
      ending = Buffer.concat([ending, chunk.subarray(-LONGEST_LINE_END)]).subarray(-LONGEST_LINE_END);
      yield chunk;
    }
  }
}

export async function* extractParts(
  parts: OpenParts,
  original: Original,
  options: ExtractOptions,
): AsyncGenerator<Uint8Array> {
  const format = checkOutput(options, original.format === 'delimited' ? undefined : original.format);
  if (isTyped(format))
    return yield* (await import('./extract-typed.js')).extractTypedParts(parts, original, format, options);
  if (format === undefined && original.joints && isUntouched(options))
    return yield* joinOriginals(parts, original.joints, options);
  const style = { ...options, format: format ?? (original.oneDialect ? undefined : 'csv') };
  let { header } = options;
  for (const { table, ranges } of parts.visit(divide(parts.set, options).shares)) {
    yield* table.extract({ ...style, ...ranges, header });
    header = false;
  }
}
