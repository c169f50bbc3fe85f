// What the parts were made from, which settles how they come back as one file.
import type { Description } from '../../store/description.js';
import type { FileReader } from '../../store/file-reader.js';
import { areCutFromOneInput } from '../../store/part-names.js';
import type { Table } from '../../types.js';
import type { PartSet } from '../part-set.js';

interface Origin {
  encoding: string | undefined;
  preamble: Uint8Array;
}

export interface Original {
  format: Table['originalFormat'];
  extension: string;
  bytes: number;
  /** All are text of one dialect. */
  oneDialect: boolean;
  /** Set if the parts' original bytes can follow each other: what to leave out of each, and its encoded line ends. */
  joints: { skip: number[]; newline: Buffer; lineEnds: Buffer[] } | undefined;
  /** Set if all came from Parquet of one layout. */
  footer: Uint8Array | undefined;
}

async function encoder(encoding: string | undefined): Promise<(text: Uint8Array) => Buffer> {
  if (encoding === undefined) return (text) => Buffer.from(text);
  const encode = await (await import('../../ingest/encoding/transcoder.js')).createTranscoder(encoding, 'fromUtf8');
  return (text) => Buffer.from(encode(text, true));
}

function dialectOf({ dialect: { delimiter, quote, escape: escaping, newline, spaced } }: Description): string {
  return JSON.stringify([delimiter, quote, escaping, newline, spaced]);
}

export class Origins {
  private first!: Description;
  private readonly origins: Origin[] = [];
  private readonly alike = { dialect: true, typed: true, footer: true };

  add({ description, transcoding }: FileReader): void {
    this.first ??= description;
    const { first, alike } = this;
    const { typed } = description;
    alike.dialect &&= typed === undefined && dialectOf(description) === dialectOf(first);
    alike.typed &&= typed !== undefined;
    alike.footer &&=
      typed?.format === 'parquet' && Buffer.compare(typed.footer, first.typed?.footer ?? typed.footer) === 0;
    const previous = this.origins.at(-1)?.preamble;
    const same = previous && Buffer.compare(previous, description.preamble) === 0;
    this.origins.push({
      encoding: transcoding?.encoding,
      preamble: same ? previous : new Uint8Array(description.preamble),
    });
  }

  async settle({ parts }: PartSet): Promise<Original> {
    const { first, alike } = this;
    const encodings = new Set(this.origins.map(({ encoding }) => encoding));
    // An input's first parts have no encoding while they hold only ASCII.
    const joinable = alike.dialect && (encodings.size === 1 || areCutFromOneInput(parts.map(({ name }) => name)));
    const joints = joinable ? await this.findJoints([...encodings].find(Boolean)) : undefined;
    return {
      format: (alike.typed && first.typed?.format) || 'delimited',
      extension: alike.dialect || alike.typed ? first.extension : '.csv',
      bytes: parts.reduce((sum, part, index) => sum + part.originalBytes - (joints?.skip[index] ?? 0), 0),
      oneDialect: alike.dialect,
      joints,
      footer: alike.footer ? first.typed?.footer : undefined,
    };
  }

  private async findJoints(encoding: string | undefined): Promise<Original['joints']> {
    const encode = await encoder(encoding);
    const [newline, ...lineEnds] = [this.first.dialect.newline, '\n', '\r'].map((text) => encode(Buffer.from(text)));
    const skip = this.origins.map(({ preamble }, index) => (index === 0 ? 0 : encode(preamble).length));
    return { skip, newline, lineEnds };
  }
}
