// Copies plain values into DuckDB's vectors, a whole vector at a time. The layouts are those of DuckDB's C API.
import { createRequire } from 'node:module';
import type { DuckDBDataChunk } from '@duckdb/node-api';
import type { Vector } from '@duckdb/node-bindings';
import { packBits, writeIntegers } from '../arrow/buffers.js';
import { type Field, isString, VARIABLE } from '../arrow/field.js';
import { jsonOfPlain, plainOfJson } from '../arrow/json-cells.js';
import { bufferOf, copyBytes, type Plain, type PlainRows } from '../arrow/plain.js';
import { formatScalar } from '../arrow/scalar-text.js';
import { splitJson } from '../arrow/split-json.js';
import { asUtf8 } from '../export/arrow/text-types.js';
import type { Shape } from './shapes.js';

// The copy that the peer itself uses, wherever the package manager put it.
const peer = createRequire(import.meta.url).resolve('@duckdb/node-api');
const native: typeof import('@duckdb/node-bindings') = createRequire(peer)('@duckdb/node-bindings');

export const CHUNK_ROWS = native.vector_size();
/** A length, and then either the bytes themselves, or a prefix of them and their address. */
const STRING = { bytes: 16, inline: 12, prefix: 4 };

function copyData(vector: Vector, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
  if (byteLength > 0) native.copy_data_to_vector(vector, 0, buffer as ArrayBuffer, byteOffset, byteLength);
}

function fillValidity(vector: Vector, valid: Uint8Array): void {
  if (!valid.includes(0)) return;
  const bits = packBits(valid);
  native.vector_ensure_validity_writable(vector);
  native.copy_data_to_vector_validity(vector, 0, bits.buffer as ArrayBuffer, 0, bits.length);
}

/** Gives all the bytes to the vector as one string, which it then owns, and finds where it put them. */
function adopt(vector: Vector, bytes: Uint8Array): [low: number, high: number] {
  native.vector_assign_string_element_len(vector, 0, bytes);
  const entry = bufferOf(native.vector_get_data(vector, STRING.bytes));
  if (entry.readUInt32LE(0) !== bytes.length) throw new Error('DuckDB did not take the strings of a vector');
  return [entry.readUInt32LE(8), entry.readUInt32LE(12)];
}

function fillStrings(vector: Vector, { bytes, offsets, valid }: Plain): void {
  const words = new Uint32Array((valid.length * STRING.bytes) / 4);
  const entries = new Uint8Array(words.buffer);
  let address: ReturnType<typeof adopt> | undefined;
  for (let row = 0; row < valid.length; row++) {
    const start = offsets[row];
    const length = offsets[row + 1] - start;
    words[4 * row] = length;
    copyBytes(bytes, start, length > STRING.inline ? STRING.prefix : length, entries, row * STRING.bytes + 4);
    if (length <= STRING.inline) continue;
    address ??= adopt(vector, bytes);
    words[4 * row + 2] = address[0] + start;
    words[4 * row + 3] = address[1] + Number(address[0] + start >= 2 ** 32);
  }
  copyData(vector, entries);
}

function widenHalves(field: Field, { bytes, valid }: Plain): Float32Array {
  const halves = bufferOf(bytes);
  return Float32Array.from(valid, (_, row) => Number(formatScalar(field, halves, 2 * row)));
}

function fillFromJson(vector: Vector, shape: Shape, cells: string[]): void {
  // A dictionary's entry may be led by a mark of spaces and tabs.
  const values = cells.map((cell) => cell.replace(/^[ \t]+/, ''));
  fill(vector, shape, plainOfJson(shape.field, values));
}

function fillNested(vector: Vector, field: Field, children: Shape[], plain: Plain): void {
  const cells = jsonOfPlain(field, plain).map(splitJson);
  if (field.kind === 'struct') {
    for (const [member, child] of children.entries()) {
      const values = cells.map((items) => items[member] ?? 'null');
      fillFromJson(native.struct_vector_get_child(vector, member), child, values);
    }
    return;
  }
  const startsAndLengths = new Int32Array(2 * cells.length);
  let total = 0;
  for (const [row, { length }] of cells.entries()) {
    startsAndLengths[2 * row] = total;
    startsAndLengths[2 * row + 1] = length;
    total += length;
  }
  copyData(vector, writeIntegers(startsAndLengths, 8));
  native.list_vector_reserve(vector, total);
  native.list_vector_set_size(vector, total);
  fillFromJson(native.list_vector_get_child(vector), children[0], cells.flat());
}

function fill(vector: Vector, { field, children }: Shape, plain: Plain): void {
  if (children) fillNested(vector, field, children, plain);
  else if (plain.width === VARIABLE) fillStrings(vector, isString(field) ? asUtf8(plain) : plain);
  else copyData(vector, field.kind === 'float' && plain.width === 2 ? widenHalves(field, plain) : plain.bytes);
  fillValidity(vector, plain.valid);
}

export function fillChunk(chunk: DuckDBDataChunk, shapes: readonly Shape[], { rows, columns }: PlainRows): void {
  chunk.rowCount = rows;
  for (const [place, plain] of columns.entries())
    fill(native.data_chunk_get_vector(chunk.chunk, place), shapes[place], plain);
}
