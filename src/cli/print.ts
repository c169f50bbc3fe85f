import { printable, printableJson, printableLines } from '../printable.js';
import { type OutputOptions, writeOutput } from '../store/output.js';
import { usageError } from './failure.js';
import { paletteFor } from './palette.js';
import { STANDARD_STREAM } from './paths.js';

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export function printLines(lines: readonly string[]): Promise<void> {
  return copy([Buffer.from(`${lines.join('\n')}\n`)], process.stdout);
}

export function printJson(report: unknown): Promise<void> {
  return printLines([printableJson(report)]);
}

export async function printNotices(name: string, notices: readonly string[]): Promise<void> {
  if (notices.length === 0) return;
  const { yellow } = await paletteFor(process.stderr);
  for (const notice of notices) process.stderr.write(`${yellow('note:')} ${printable(name)}: ${printable(notice)}\n`);
}

/** Writes a table's text to a file or to standard output. A terminal gets its control characters spelt out. */
export function sendData(chunks: Chunks, output = STANDARD_STREAM, options: OutputOptions = {}): Promise<void> {
  if (output !== STANDARD_STREAM) return copy(chunks, output, options);
  return copy(process.stdout.isTTY ? forTerminal(chunks) : chunks, process.stdout);
}

export function refuseBinaryOnTerminal(format: string): void {
  if (process.stdout.isTTY && /^(arrow|parquet)/.test(format))
    throw usageError(
      `${format} is not written to a terminal; name a file with -o, or look with frc extract --format table`,
    );
}

/** The width to fit standard output to, if it has one. */
export function terminalWidth(): number | undefined {
  if (/^[1-9]\d*$/.test(process.env.COLUMNS ?? '')) return Number(process.env.COLUMNS);
  return process.stdout.isTTY ? process.stdout.columns || 80 : undefined;
}

function copy(chunks: Chunks, target: string | NodeJS.WritableStream, options: OutputOptions = {}): Promise<void> {
  return writeOutput(target, options, async (write) => {
    for await (const chunk of chunks) await write(chunk);
  });
}

async function* forTerminal(chunks: Chunks): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder();
  let heldBack = '';
  for await (const chunk of chunks) {
    const text = heldBack + decoder.decode(chunk, { stream: true });
    // The LF of a CRLF may be in the next chunk.
    heldBack = text.endsWith('\r') ? '\r' : '';
    yield Buffer.from(forScreen(text.slice(0, text.length - heldBack.length)));
  }
  yield Buffer.from(forScreen(heldBack + decoder.decode()));
}

/** A lone CR ends a line in a table, but on a screen the next line would cover it. */
function forScreen(text: string): string {
  return printableLines(text.replace(/\r\n?/g, '\n'));
}
