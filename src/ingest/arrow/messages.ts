// Finds the messages of a stream from front to back, and those of a file by its footer: see arrow/ipc.ts.
import { FlatTable } from '../../arrow/flat-table.js';
import { CONTINUATION, MAGIC, VERSION } from '../../arrow/ipc.js';
import { checkArrow } from '../../arrow/malformed.js';
import { FrcError } from '../../errors.js';
import { type ByteSource, readRange } from '../../store/source.js';
import type { ByteFeed } from '../byte-feed.js';
import { MAX_BUFFER_BYTES } from './unpack.js';

export interface Message {
  kind: number;
  version: number;
  header: FlatTable;
  body: Uint8Array;
  /** Its place in the input, past its body. */
  end: number;
}

/** A pipe must give this much before a stated length is believed, and then eight times as much, and so on. */
const FIRST_READ = 16 * 1024 * 1024;
const FILE_HEAD = 8;
const FILE_TAIL = 4 + MAGIC.length;
const BLOCK_BYTES = 24;

function parseMessage(metadata: Uint8Array): Omit<Message, 'body' | 'end'> & { bodyLength: number } {
  const message = new FlatTable(metadata);
  const [version, header, bodyLength] = [message.int(0, 2), message.table(2), message.int(3, 8)];
  checkArrow(header !== undefined && bodyLength >= 0, 'a message is empty');
  if (version < VERSION.v4 || version > VERSION.v5)
    throw new FrcError('unsupported', `frc reads Arrow's metadata versions 4 and 5, not ${version + 1}`);
  if (bodyLength > MAX_BUFFER_BYTES)
    throw new FrcError('limit', 'a record batch is 4 GiB or larger; write the table in smaller batches');
  return { kind: message.int(1, 1), version, header, bodyLength };
}

export class StreamReader {
  position = 0;
  private readonly feed: ByteFeed;

  constructor(feed: ByteFeed) {
    this.feed = feed;
  }

  /** A stream may end with no marker, but only between messages. */
  async next(): Promise<Message | undefined> {
    const prefix = await this.readUpTo(8);
    if (prefix.length === 0) return undefined;
    if (prefix.length < 8) throw this.cutShort();
    const length = prefix.readInt32LE(4);
    checkArrow(prefix.readInt32LE() === CONTINUATION && length >= 0, `no message starts at byte ${this.position - 8}`);
    if (length === 0) {
      checkArrow(
        (await this.readUpTo(1)).length === 0,
        `more follows the end of the stream, at byte ${this.position - 1}`,
      );
      return undefined;
    }
    const message = parseMessage(await this.read(length));
    return { ...message, body: await this.read(message.bodyLength), end: this.position };
  }

  private cutShort(): FrcError {
    return new FrcError(
      'truncated',
      `the Arrow stream is cut short: it ends inside a message, at byte ${this.position}`,
    );
  }

  private async read(length: number): Promise<Buffer> {
    const bytes = await this.readUpTo(length);
    if (bytes.length < length) throw this.cutShort();
    return bytes;
  }

  private async readUpTo(length: number): Promise<Buffer> {
    let bytes = Buffer.alloc(0);
    for (let size = FIRST_READ; bytes.length < length; size *= 8) {
      const larger = Buffer.allocUnsafeSlow(Math.min(size, length));
      const count = await this.feed.read(larger.subarray(bytes.copy(larger)));
      this.position += count;
      bytes = larger.subarray(0, bytes.length + count);
      if (bytes.length < larger.length) break;
    }
    return bytes;
  }
}

function readBlock(source: ByteSource, footer: FlatTable, place: number): Message {
  const [offset, metadataLength] = [footer.read(place, 8), footer.read(place + 8, 4)];
  const start = offset + metadataLength;
  checkArrow(
    offset >= FILE_HEAD && metadataLength >= 8 && start <= source.size,
    'its footer lists a batch outside the file',
  );
  const metadata = readRange(source, offset, metadataLength);
  // Before Arrow 0.15, a message began with its length alone.
  const message = parseMessage(metadata.subarray(metadata.readInt32LE() === CONTINUATION ? 8 : 4));
  const end = start + message.bodyLength;
  checkArrow(end <= source.size && message.bodyLength === footer.read(place + 16, 8), 'a batch has two lengths');
  return { ...message, body: readRange(source, start, message.bodyLength), end };
}

export function openArrowFile(source: ByteSource): {
  schema: FlatTable;
  dictionaries(): Message[];
  batches(): Iterable<Message>;
} {
  const tail = readRange(source, Math.max(source.size - FILE_TAIL, 0), Math.min(FILE_TAIL, source.size));
  if (source.size < FILE_HEAD + FILE_TAIL || tail.toString('latin1', 4) !== MAGIC)
    throw new FrcError('truncated', 'the Arrow file is cut short: it does not end with its footer');
  const length = tail.readUInt32LE();
  checkArrow(length <= source.size - FILE_HEAD - FILE_TAIL, 'its footer is longer than the file');
  const footer = new FlatTable(readRange(source, source.size - FILE_TAIL - length, length));
  const schema = footer.table(1);
  checkArrow(schema !== undefined, 'its footer has no schema');
  return {
    schema,
    dictionaries: () => footer.items(2, BLOCK_BYTES).map((place) => readBlock(source, footer, place)),
    *batches() {
      for (const place of footer.items(3, BLOCK_BYTES)) yield readBlock(source, footer, place);
    },
  };
}
