// The LZ4 block format: sequences of | token | more literal length | literals | distance: u16 | more match length |
import { copyBytes } from '../access';

let next: usize = 0;

function readLength(nibble: usize, end: usize): usize {
  let length = nibble;
  for (let more = nibble === 15; more && next < end; next++) {
    length += load<u8>(next);
    more = load<u8>(next) === 255;
  }
  return length;
}

/** Unpacks a block at `out`. Matches may reach back to `history`. Returns the end, or 0 if the block is malformed. */
export function unpackLz4Block(start: usize, end: usize, history: usize, out: usize, outEnd: usize): usize {
  let at = out;
  next = start;
  while (next < end) {
    const token = usize(load<u8>(next++));
    const literals = inline.always(readLength(token >> 4, end));
    if (literals > end - next || literals > outEnd - at) return 0;
    at = inline.always(copyBytes(at, next, literals));
    next += literals;
    if (next === end) break;
    if (end - next < 2) return 0;
    const distance = usize(load<u16>(next));
    next += 2;
    const length = inline.always(readLength(token & 15, end)) + 4;
    if (distance === 0 || distance > at - history || length > outEnd - at) return 0;
    if (distance >= 8)
      for (let done: usize = 0; done < length; done += 8) store<u64>(at + done, load<u64>(at + done - distance));
    else for (let done: usize = 0; done < length; done++) store<u8>(at + done, load<u8>(at + done - distance));
    at += length;
  }
  return at;
}
