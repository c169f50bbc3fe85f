// The FlatBuffers of Arrow's Schema.fbs, Message.fbs and File.fbs.
import { Builder } from 'flatbuffers';
import { type Field, KINDS, type Metadata, PARAMETER_SLOTS, type Schema } from './field.js';
import { MESSAGE, VERSION } from './ipc.js';

/** An integer and its bytes, or the offset of something already written. */
type Slot = [value: number, size: 1 | 2 | 4 | 8] | number | undefined;

export interface BatchLayout {
  rows: number;
  nodes: [length: number, nulls: number][];
  buffers: [offset: number, length: number][];
  variadicCounts: [number][];
  bodyLength: number;
}

export type Block = [offset: number, metadataLength: number, bodyLength: number];

function table(out: Builder, slots: Slot[]): number {
  out.startObject(slots.length);
  slots.forEach((content, slot) => {
    if (content === undefined) return;
    if (typeof content === 'number') out.addOffset(content);
    else if (content[1] === 8) out.addInt64(BigInt(content[0]));
    else out[`addInt${({ 1: 8, 2: 16, 4: 32 } as const)[content[1]]}`](content[0]);
    out.slot(slot);
  });
  return out.endObject();
}

function vector(out: Builder, items: number[], add: 'addOffset' | 'addInt32' = 'addOffset'): number {
  out.startVector(4, items.length, 4);
  for (const item of items.toReversed()) out[add](item);
  return out.endVector();
}

/** A vector of structs whose members each fill 8 bytes. */
function structs(out: Builder, items: number[][]): number {
  out.startVector(8 * (items[0]?.length ?? 1), items.length, 8);
  for (const member of items.flat().reverse()) out.writeInt64(BigInt(member));
  return out.endVector();
}

function writeMetadata(out: Builder, metadata: Metadata): number | undefined {
  const pairs = metadata.map(([key, value]) => table(out, [out.createString(key), out.createString(value)]));
  return pairs.length > 0 ? vector(out, pairs) : undefined;
}

function writeType(out: Builder, field: Field): number {
  const slots = (PARAMETER_SLOTS[field.kind] ?? []).map(([name, size]): Slot => [field[name], size]);
  if (field.zone !== '') slots.push(out.createString(field.zone));
  if (field.kind === 'union') slots.push(vector(out, field.typeIds, 'addInt32'));
  return table(out, slots);
}

function writeFields(out: Builder, fields: readonly Field[]): number {
  const written = fields.map((field) => {
    const { dictionary } = field;
    return table(out, [
      out.createString(field.name),
      [Number(field.nullable), 1],
      [KINDS.indexOf(field.kind) + 1, 1],
      writeType(out, field),
      dictionary && table(out, [[dictionary.id, 8], writeType(out, dictionary.index), [Number(dictionary.ordered), 1]]),
      writeFields(out, field.children),
      writeMetadata(out, field.metadata),
    ]);
  });
  return vector(out, written);
}

function writeSchema(out: Builder, { fields, metadata }: Schema): number {
  return table(out, [undefined, writeFields(out, fields), writeMetadata(out, metadata)]);
}

function finish(out: Builder, slots: Slot[]): Uint8Array {
  out.finish(table(out, [[VERSION.v5, 2], ...slots]));
  return out.asUint8Array();
}

export function encodeSchema(schema: Schema): Uint8Array {
  const out = new Builder();
  return finish(out, [[MESSAGE.schema, 1], writeSchema(out, schema)]);
}

export function encodeBatch(layout: BatchLayout, dictionary?: { id: number; delta: boolean }): Uint8Array {
  const out = new Builder();
  const { rows, nodes, buffers, variadicCounts, bodyLength } = layout;
  const counts = variadicCounts.length > 0 ? structs(out, variadicCounts) : undefined;
  const batch = table(out, [[rows, 8], structs(out, nodes), structs(out, buffers), undefined, counts]);
  const header = dictionary ? table(out, [[dictionary.id, 8], batch, [Number(dictionary.delta), 1]]) : batch;
  return finish(out, [[dictionary ? MESSAGE.dictionary : MESSAGE.batch, 1], header, [bodyLength, 8]]);
}

export function encodeFooter(schema: Schema, dictionaries: Block[], batches: Block[]): Uint8Array {
  const out = new Builder();
  return finish(out, [writeSchema(out, schema), structs(out, dictionaries), structs(out, batches)]);
}
