// A trie in one hash table of u32, where a node is known by its slot:
//
//   bits 0-7 the byte that leads here   bits 8-15 probes taken, from 1   bits 16-31 token + 1, or 0
//
// The hash is one-to-one in the parent, so the byte and the probe count identify it without storing it. A walk
// can then work out its next slot before the last one has loaded. Slots 0 to 255 are the single bytes.
import { MAX_TOKEN_LENGTH } from './table';

const PROBE: u32 = 0x100;
const PROBE_STEP: u32 = 0x9e3779b1;
const ROOT_TAG: u32 = 0xffff;
/** At most 32 probes, so that a crowded trie turns texts away instead of growing slow. */
const LAST_TAG: u32 = 0x20ff;

export const NO_TOKEN = -1;

function homeSlot(parent: u32, byte: u32): u32 {
  return parent * 0x2c1b3c6d + ((byte * 0x85ebca6b) >> 11);
}

export function clearTrie(trie: usize, mask: u32): void {
  memory.fill(trie, 0, (mask + 1) * 4);
  for (let byte = 0; byte < 256; byte++) store<u32>(trie + byte * 4, ROOT_TAG);
}

export function tokenAt(trie: usize, node: i32): i32 {
  return <i32>load<u16>(trie + node * 4, 2) - 1;
}

export function setTokenAt(trie: usize, node: i32, token: i32): void {
  store<u16>(trie + node * 4, token + 1, 2);
}

/** Returns the node of a text, adding it if need be, or -1 if the trie is too crowded. */
export function reachNode(trie: usize, mask: u32, text: usize, length: i32): i32 {
  let node = <u32>load<u8>(text);
  for (let i = 1; i < length; i++) {
    const byte = <u32>load<u8>(text + i);
    node = homeSlot(node, byte) & mask;
    for (let tag = byte | PROBE; ; tag += PROBE) {
      if (tag > LAST_TAG) return -1;
      const found = <u32>load<u16>(trie + node * 4);
      if (found === 0) store<u16>(trie + node * 4, tag);
      if (found === 0 || found === tag) break;
      node = (node + PROBE_STEP) & mask;
    }
  }
  return <i32>node;
}

/** Finds the longest token that starts the `available` bytes at `text`. Take the result apart as below. */
export function longestMatch(trie: usize, mask: u32, text: usize, available: i32): u32 {
  const limit = <u32>min(available, MAX_TOKEN_LENGTH);
  let node = <u32>load<u8>(text);
  let best = (load<u32>(trie + node * 4) & 0xffff0000) | 1;
  for (let length: u32 = 1; length < limit; ) {
    const byte = <u32>load<u8>(text + length++);
    node = inline.always(homeSlot(node, byte)) & mask;
    let entry = load<u32>(trie + node * 4);
    for (let tag = byte | PROBE; (entry & 0xffff) !== tag; tag += PROBE) {
      if (entry === 0 || tag > LAST_TAG - PROBE) return best;
      node = (node + PROBE_STEP) & mask;
      entry = load<u32>(trie + node * 4);
    }
    // Whether a node is a token cannot be predicted, so this is arithmetic and not a branch.
    best ^= (best ^ ((entry & 0xffff0000) | length)) & -(<u32>(entry > 0xffff));
  }
  return best;
}

export function matchedToken(match: u32): i32 {
  return <i32>(match >> 16) - 1;
}

export function matchedLength(match: u32): i32 {
  return <i32>(match & 0xffff);
}
