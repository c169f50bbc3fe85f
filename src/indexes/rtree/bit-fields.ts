// Numbers of up to 53 bits, packed lowest bit first.

/** With any shift, this many bits lie within four bytes. */
const PIECE_BITS = 24;
const PIECE = 2 ** PIECE_BITS;

export function widthOf(greatest: number): number {
  return greatest < PIECE ? 32 - Math.clz32(greatest) : PIECE_BITS + widthOf(Math.floor(greatest / PIECE));
}

export function readBits(bytes: Uint8Array, bit: number, width: number): number {
  return width <= PIECE_BITS ? readPiece(bytes, bit, width) : readPieces(bytes, bit, width);
}

function readPieces(bytes: Uint8Array, bit: number, width: number): number {
  return readPiece(bytes, bit, PIECE_BITS) + PIECE * readBits(bytes, bit + PIECE_BITS, width - PIECE_BITS);
}

/** Bytes past the end read as 0. */
function readPiece(bytes: Uint8Array, bit: number, width: number): number {
  const at = bit >>> 3;
  const word = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
  return (word >>> (bit & 7)) & ((1 << width) - 1);
}

/** The bits must be 0 beforehand. */
export function writeBits(bytes: Uint8Array, bit: number, value: number): void {
  if (value >= PIECE) writeBits(bytes, bit + PIECE_BITS, Math.floor(value / PIECE));
  for (let at = bit >>> 3, rest = (value & (PIECE - 1)) << (bit & 7); rest !== 0; rest >>>= 8) bytes[at++] |= rest;
}
