// Frames messages as arrow/ipc.ts draws them.
import { bytesOf } from '../../arrow/buffers.js';
import { type ArrowArray, hasValidity, isView, type Schema } from '../../arrow/field.js';
import { CONTINUATION, MAGIC } from '../../arrow/ipc.js';
import { type BatchLayout, type Block, encodeBatch, encodeFooter, encodeSchema } from '../../arrow/metadata-writer.js';

function padded(length: number): number {
  return Math.ceil(length / 8) * 8;
}

function integers(...values: number[]): Uint8Array {
  return bytesOf(Int32Array.from(values));
}

/** Each method returns the next bytes of the output. */
export class IpcWriter {
  private readonly schema: Schema;
  private readonly isFile: boolean;
  private readonly dictionaries: Block[] = [];
  private readonly batches: Block[] = [];
  private position = 0;

  constructor(schema: Schema, isFile: boolean) {
    this.schema = schema;
    this.isFile = isFile;
  }

  begin(): Uint8Array {
    const magic = Buffer.from(this.isFile ? `${MAGIC}\0\0` : '');
    this.position = magic.length;
    return Buffer.concat([magic, this.frame(encodeSchema(this.schema), 0)]);
  }

  batch(rows: number, arrays: readonly ArrowArray[], dictionary?: { id: number; delta: boolean }): Uint8Array {
    const layout: BatchLayout = { rows, nodes: [], buffers: [], variadicCounts: [], bodyLength: 0 };
    const contents: Uint8Array[] = [];
    const place = ({ field, length, nulls, validity, buffers, children }: ArrowArray): void => {
      layout.nodes.push([length, nulls]);
      if (isView(field) && !field.dictionary) layout.variadicCounts.push([buffers.length - 1]);
      for (const buffer of hasValidity(field) ? [validity, ...buffers] : buffers) {
        contents.push(buffer);
        layout.buffers.push([layout.bodyLength, buffer.length]);
        layout.bodyLength += padded(buffer.length);
      }
      children.forEach(place);
    };
    arrays.forEach(place);
    const offset = this.position;
    const message = this.frame(encodeBatch(layout, dictionary), layout.bodyLength);
    const body = message.length - layout.bodyLength;
    for (const [index, buffer] of contents.entries()) message.set(buffer, body + layout.buffers[index][0]);
    if (this.isFile) (dictionary ? this.dictionaries : this.batches).push([offset, body, layout.bodyLength]);
    return message;
  }

  end(): Uint8Array {
    const marker = integers(CONTINUATION, 0);
    if (!this.isFile) return marker;
    const footer = encodeFooter(this.schema, this.dictionaries, this.batches);
    return Buffer.concat([marker, footer, integers(footer.length), Buffer.from(MAGIC)]);
  }

  /** A message whose body is still zeros. */
  private frame(metadata: Uint8Array, bodyLength: number): Uint8Array {
    const message = new Uint8Array(8 + padded(metadata.length) + bodyLength);
    message.set(integers(CONTINUATION, padded(metadata.length)));
    message.set(metadata, 8);
    this.position += message.length;
    return message;
  }
}
