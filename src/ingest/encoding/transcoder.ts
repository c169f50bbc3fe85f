import { FrcError } from '../../errors.js';
import { Arena } from '../../kernels/arena.js';
import { type Address, Heap } from '../../kernels/heap.js';
import { printable } from '../../printable.js';
import { ENCODINGS, UNIT_ENCODINGS } from './names.js';

/** Converts the next piece of a text, which may end anywhere. The result is a buffer of its own. */
export type Transcoder = (bytes: Uint8Array, last: boolean) => Uint8Array;
export type Direction = 'toUtf8' | 'fromUtf8';

type Kernel = (start: Address, end: Address, last: boolean, out: Address) => Address;

const MOST_GROWTH = 4;

/** The bytes of a code unit. */
export function unitWidth(encoding: string): number {
  return UNIT_ENCODINGS.includes(encoding) ? Number(encoding.slice(4, 6)) / 8 : 1;
}

async function kernelFor(arena: Arena, encoding: string, direction: Direction): Promise<Kernel> {
  const { kernels } = arena;
  const width = unitWidth(encoding);
  if (width > 1) {
    const convert = direction === 'toUtf8' ? kernels.decodeUnits : kernels.encodeUnits;
    return (start, end, last, out) => convert(start, end, last, width, encoding.endsWith('be'), out);
  }
  const { characters, bytes } = (await import('./code-page.js')).codePage(encoding);
  const table = arena.copyIn(direction === 'toUtf8' ? characters : bytes);
  const convert = direction === 'toUtf8' ? kernels.decodeCodePage : kernels.encodeCodePage;
  return (start, end, last, out) => convert(start, end, last, table, out);
}

export async function createTranscoder(encoding: string, direction: Direction): Promise<Transcoder> {
  if (!ENCODINGS.includes(encoding))
    throw new FrcError('unsupported', `its original was in the encoding "${printable(encoding)}"; try upgrading frc`);
  const arena = new Arena(new Heap());
  const { heap } = arena;
  const convert = await kernelFor(arena, encoding, direction);
  let held: Uint8Array = new Uint8Array();
  return (bytes, last) =>
    arena.scoped((scratch) => {
      const length = held.length + bytes.length;
      const [start, out] = [scratch.allocate(length), scratch.allocate(MOST_GROWTH * length)];
      heap.u8.set(held, start);
      heap.u8.set(bytes, start + held.length);
      const end = convert(start, start + length, last, out);
      const stop = heap.kernels.transcodedTo();
      held = heap.copyOut(stop, start + length - stop);
      return heap.copyOut(out, end - out);
    });
}
