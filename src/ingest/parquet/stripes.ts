import type { ColumnChunk } from 'hyparquet';
import { valueWidth } from '../../arrow/field.js';
import { concatPlains, type Plain, takePlain } from '../../arrow/plain.js';
import { FrcError } from '../../errors.js';
import type { Stripe } from '../../parquet/levels.js';
import { checkParquet, MAGIC } from '../../parquet/malformed.js';
import type { Leaf } from '../../parquet/shape.js';
import { type ByteSource, readRange } from '../../store/source.js';
import { MAX_BUFFER_BYTES } from '../arrow/unpack.js';
import { type Page, PageReader } from './pages.js';

/** Gives a column chunk's rows a few at a time, so that only one of its pages is decoded at once. */
export class StripeReader {
  private readonly leaf: Leaf;
  private readonly pages: PageReader;
  private page: Page | undefined;
  private at = 0;

  constructor(source: ByteSource, leaf: Leaf, { meta_data: chunk, file_path, crypto_metadata }: ColumnChunk) {
    if (file_path || crypto_metadata)
      throw new FrcError('unsupported', `its data is ${file_path ? 'in another file' : 'encrypted'}`);
    checkParquet(
      chunk?.type === leaf.element.type && chunk !== undefined,
      'a column chunk is not of its type in the schema',
    );
    const starts = [chunk.dictionary_page_offset, chunk.data_page_offset]
      .map(Number)
      .filter((offset) => offset >= MAGIC.length);
    const [start, length] = [Math.min(...starts, source.size), Number(chunk.total_compressed_size)];
    checkParquet(length >= 0 && start + length <= source.size, 'a column chunk lies outside the file');
    if (length > MAX_BUFFER_BYTES) throw new FrcError('limit', 'a column chunk is 4 GiB or larger');
    this.leaf = leaf;
    this.pages = new PageReader(leaf, chunk.codec, readRange(source, start, length), Number(chunk.num_values));
    this.page = this.pages.next();
  }

  get dictionary(): Plain | undefined {
    return this.pages.dictionary;
  }

  /** `last` says that the chunk must end with these rows. */
  take(rows: number, last: boolean): Stripe {
    const parts: Stripe[] = [];
    let started = 0;
    for (; this.page; [this.page, this.at] = [this.pages.next(), 0]) {
      const { definitions, repetitions, values, indexes } = this.page;
      const from = this.at;
      const flat = this.leaf.repeated === 0 ? Math.min(rows - started, indexes.length - from) : 0;
      let to = from + flat;
      started += flat;
      for (; to < indexes.length && (repetitions[to] !== 0 || started < rows); to++)
        started += Number(repetitions[to] === 0);
      parts.push({
        values: takePlain(values, indexes.subarray(from, to)),
        definitions: definitions.subarray(from, to),
        repetitions: repetitions.subarray(from, to),
      });
      this.at = to;
      if (to < indexes.length) break;
    }
    checkParquet(started === rows && !(last && this.page), 'a column chunk and its row group differ in their rows');
    if (parts.length === 1) return parts[0];
    return {
      values: concatPlains(
        valueWidth(this.leaf.field),
        parts.map((part) => part.values),
      ),
      definitions: Buffer.concat(parts.map((part) => part.definitions)),
      repetitions: Buffer.concat(parts.map((part) => part.repetitions)),
    };
  }
}
