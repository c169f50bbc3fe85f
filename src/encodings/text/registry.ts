import { checkStored } from '../../errors.js';
import type { Encoding, TextSource, VectorReader } from '../reading.js';
import { dimension } from './dimension.js';
import { overlap } from './overlap.js';
import { plain } from './plain.js';
import { templated } from './templated.js';
import { tokenized } from './tokenized.js';

export const TEXT_ENCODINGS: readonly Encoding<TextSource>[] = [plain, dimension, tokenized, templated, overlap];

const MAX_NESTING = 4;

export function readTextEncoding(source: Omit<TextSource, 'child'>, depth = 0): VectorReader {
  const id = source.header.byte();
  const encoding = TEXT_ENCODINGS.find((known) => known.id === id);
  checkStored(encoding !== undefined, `text encoding ${id} is unknown`);
  checkStored(depth < MAX_NESTING, 'encodings nest too deeply');
  return encoding.read({ ...source, child: (presence) => readTextEncoding({ ...source, presence }, depth + 1) });
}
