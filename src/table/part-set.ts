// The files that make up one table. It holds no descriptor, and little for each part, so there may be thousands.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Evidence } from '../columns/evidence.js';
import { FrcError } from '../errors.js';
import { Heap } from '../kernels/heap.js';
import type { Description } from '../store/description.js';
import { inFile } from '../store/failure.js';
import { BY, type CacheBudget, FileReader } from '../store/file-reader.js';
import { type FoundParts, findParts, type Part } from '../store/parts.js';
import { type ByteSource, readRange } from '../store/source.js';
import type { TableInput } from '../types.js';
import { Cursor, type TableColumn, tableColumns } from './cursor.js';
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
  /** With the types of the whole table. */
  columns: TableColumn[] = [];
  private evidence: Evidence[] = [];

  private constructor(name: string) {
    this.name = name;
  }

  static async open(input: TableInput): Promise<PartSet> {
    return PartSet.survey(await findParts(input));
  }

  /** Reads the two ends of each part. `visit` sees each while it is open. */
  static async survey(found: FoundParts, visit?: (file: FileReader) => void): Promise<PartSet> {
    const steps = PartSet.surveying(found, visit);
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      await nextTurn();
    }
  }

  static surveySync(found: FoundParts): PartSet {
    const steps = PartSet.surveying(found);
    for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
  }

  private static *surveying({ name, parts }: FoundParts, visit?: (file: FileReader) => void): Generator<void, PartSet> {
    const [set, types, heap] = [new PartSet(name), new PartTypes(), new Heap()];
    let first: Description | undefined;
    for (const part of parts) {
      const file = set.add(part, heap, visit);
      first ??= file.description;
      types.add({ name: part.name, names: file.description.names, evidence: file.evidence });
      if (set.parts.length % PARTS_PER_TURN === 0) yield;
    }
    types.check();
    set.evidence = types.evidence;
    set.columns = tableColumns(first as Description, set.evidence).columns;
    return set;
  }

  /** On the part as it was when the set was opened, with the types of the whole table. The caller closes it. */
  cursor(index: number, budget: CacheBudget = PART_BUDGET): Cursor {
    const { name, bytes, seal, open } = this.parts[index];
    const source = open();
    try {
      if (sealOf(source, bytes) !== seal) throw new FrcError('io', 'it was replaced after the table was opened');
      return new Cursor(new Heap(), source, budget, bytes, this.evidence);
    } catch (error) {
      source.close();
      throw inFile(error, name);
    }
  }

  private add(part: Part, heap: Heap, visit?: (file: FileReader) => void): FileReader {
    const source = part.open();
    try {
      const file = new FileReader(heap, source, PART_BUDGET);
      const [rows, pages, bytes] = [file.rowCount, file.directories.totals[BY.page], file.blocks.end];
      const { originalBytes } = file.transcoding ?? file;
      const seal = sealOf(source, bytes) ?? '';
      this.parts.push({
        ...part,
        firstRow: this.rowCount,
        rows,
        firstPage: this.pageCount,
        pages,
        bytes,
        originalBytes,
        seal,
      });
      this.rowCount += rows;
      this.pageCount += pages;
      visit?.(file);
      return file;
    } catch (error) {
      throw inFile(error, part.name);
    } finally {
      source.close();
    }
  }
}
