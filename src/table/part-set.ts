// The files that make up one table. It holds no descriptor, and little for each part, so there may be thousands.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Metadata } from '../arrow/field.js';
import { NO_EVIDENCE } from '../columns/evidence.js';
import { FrcError } from '../errors.js';
import { Heap } from '../kernels/heap.js';
import type { Description } from '../store/description.js';
import { inFile } from '../store/failure.js';
import { BY, type CacheBudget, FileReader } from '../store/file-reader.js';
import { type FoundParts, findParts, type Part } from '../store/parts.js';
import { openRemote } from '../store/remote/source.js';
import { type ByteSource, readRange } from '../store/source.js';
import type { TableInput } from '../types.js';
import { Cursor, type TableColumn, tableColumns } from './cursor.js';
import { PartFields } from './part-fields.js';
import { PartTypes } from './part-types.js';

export interface TablePart extends Part {
  firstRow: number;
  rows: number;
  firstPage: number;
  pages: number;
  /** Also where its commit ends. */
  bytes: number;
  originalBytes: number;
  /** Tells the commit from any that takes its place. */
  seal: string;
}

const MIB = 1024 * 1024;
const PART_BUDGET = { pages: 16 * MIB, tables: 48 * MIB };
const PARTS_PER_TURN = 64;
/** The root's checksum, and the tail. */
const SEAL_BYTES = 16;

function sealOf(source: ByteSource, end: number): string | undefined {
  return end <= source.size ? readRange(source, end - SEAL_BYTES, SEAL_BYTES).toString('latin1') : undefined;
}

export class PartSet {
  readonly name: string;
  readonly parts: TablePart[] = [];
  rowCount = 0;
  pageCount = 0;
  bytesRead = 0;
  /** Of the parts that are remote. */
  readonly versions: string[] = [];
  /** With the types of the whole table. */
  columns: TableColumn[] = [];
  private readonly types = new PartTypes();
  private readonly fields = new PartFields();
  private readonly heap: Heap;
  private first: Description | undefined;

  private constructor(name: string, heap = new Heap()) {
    this.name = name;
    this.heap = heap;
  }

  /** Reads the two ends of each part. */
  static async open(input: TableInput, heap?: Heap): Promise<PartSet> {
    return PartSet.survey(findParts(input, openRemote), undefined, heap);
  }

  static openSync(input: TableInput): PartSet {
    const { name, parts } = findParts(input, openRemote);
    const set = new PartSet(name);
    for (const part of parts) set.add(part, part === parts.at(-1));
    return set.settle();
  }

  /** `visit` sees each part while it is open. */
  static async survey({ name, parts }: FoundParts, visit?: (file: FileReader) => void, heap?: Heap): Promise<PartSet> {
    const set = new PartSet(name, heap);
    for (const [index, part] of parts.entries()) {
      set.add(part, part === parts.at(-1), visit);
      if ((index + 1) % PARTS_PER_TURN === 0) await nextTurn();
    }
    return set.settle();
  }

  /** Of the Arrow schema. */
  get metadata(): Metadata {
    return this.fields.metadata;
  }

  /** On the part as it was when the set was opened, with the types of the whole table. The caller closes it. */
  cursor(index: number, budget: CacheBudget = PART_BUDGET, heap = new Heap()): Cursor {
    const { name, bytes, seal, open } = this.parts[index];
    const source = open();
    try {
      if (sealOf(source, bytes) !== seal) throw new FrcError('io', 'it was replaced after the table was opened');
      return new Cursor(heap, source, budget, bytes, this.types.evidence);
    } catch (error) {
      source.close();
      throw inFile(error, name);
    }
  }

  private add(part: Part, isLast: boolean, visit?: (file: FileReader) => void): void {
    const { name } = part;
    const source = part.open();
    if (source.remote) this.versions.push(source.remote.version);
    let file: FileReader;
    try {
      file = new FileReader(this.heap, source, PART_BUDGET);
      const [rows, pages, bytes] = [file.rowCount, file.directories.totals[BY.page], file.blocks.end];
      const { originalBytes } = file.transcoding ?? file;
      // An empty input has no columns to agree with the others'.
      if (originalBytes + file.evidence.length === 0 && (this.first || !isLast)) return;
      const starts = { firstRow: this.rowCount, firstPage: this.pageCount };
      this.parts.push({ ...part, ...starts, rows, pages, bytes, originalBytes, seal: sealOf(source, bytes) ?? '' });
      this.rowCount += rows;
      this.pageCount += pages;
      this.bytesRead += file.blocks.bytesRead;
      visit?.(file);
    } catch (error) {
      throw inFile(error, name);
    } finally {
      source.close();
    }
    const { description, evidence } = file;
    this.first ??= description;
    const { nullColumns } = this.fields.add(name, description);
    const shown = evidence.map((own, column) => (nullColumns.has(column) ? NO_EVIDENCE : own));
    this.types.add({ name, names: description.names, evidence: shown });
  }

  private settle(): this {
    this.types.check();
    const { columns } = tableColumns({ ...(this.first as Description), typed: undefined }, this.types.evidence);
    this.columns = columns.map((column) => ({ ...column, field: this.fields.fieldOf(column.index) }));
    return this;
  }
}
