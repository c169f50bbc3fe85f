// A lexicon is a token table in the making: it can be searched, added to and pruned, and counts each token's uses.
import { firstBytes, lengthsOf } from './table';
import { clearTrie, longestMatch, matchedLength, matchedToken, NO_TOKEN, reachNode, setTokenAt, tokenAt } from './trie';

@unmanaged
export class Lexicon {
  size: i32 = 0;
  capacity: i32 = 0;
  trie: usize = 0;
  trieMask: u32 = 0;
  /** 16 bytes a token. */
  texts: usize = 0;
  /** u8 a token. */
  lengths: usize = 0;
  /** i32 a token. */
  uses: usize = 0;
  /** i32 a token: its place in the trie. */
  nodes: usize = 0;
}

const HEADER_BYTES = 32;

export function lexiconBytes(capacity: i32, trieSlots: i32): i32 {
  return HEADER_BYTES + trieSlots * 4 + capacity * 25;
}

/** Starts an empty lexicon in `lexiconBytes` of memory. `trieSlots` is a power of two, 512 or more. */
export function startLexicon(address: usize, capacity: i32, trieSlots: i32): void {
  const lexicon = changetype<Lexicon>(address);
  lexicon.size = 0;
  lexicon.capacity = capacity;
  lexicon.trie = address + HEADER_BYTES;
  lexicon.trieMask = trieSlots - 1;
  lexicon.texts = lexicon.trie + trieSlots * 4;
  lexicon.uses = lexicon.texts + capacity * 16;
  lexicon.nodes = lexicon.uses + capacity * 4;
  lexicon.lengths = lexicon.nodes + capacity * 4;
  clearTrie(lexicon.trie, lexicon.trieMask);
}

export function lexiconSize(address: usize): i32 {
  return changetype<Lexicon>(address).size;
}

/** Returns the token for a text of 1 to 16 bytes, which is added if it is new. Gives NO_TOKEN if there is no room. */
export function addToken(lexicon: Lexicon, text: usize, length: i32): i32 {
  const token = lexicon.size;
  if (token === lexicon.capacity) return NO_TOKEN;
  const node = reachNode(lexicon.trie, lexicon.trieMask, text, length);
  if (node < 0) return NO_TOKEN;
  if (tokenAt(lexicon.trie, node) !== NO_TOKEN) return tokenAt(lexicon.trie, node);
  setTokenAt(lexicon.trie, node, token);
  v128.store(lexicon.texts + token * 16, v128.and(v128.load(text), firstBytes(length)));
  store<u8>(lexicon.lengths + token, length);
  store<i32>(lexicon.uses + token * 4, 0);
  store<i32>(lexicon.nodes + token * 4, node);
  lexicon.size++;
  return token;
}

export function addUses(lexicon: Lexicon, token: i32, uses: i32): void {
  const counter = lexicon.uses + token * 4;
  store<i32>(counter, load<i32>(counter) + uses);
}

export function addByteTokens(address: usize, bytes: usize, count: i32): void {
  for (let i = 0; i < count; i++) addToken(changetype<Lexicon>(address), bytes + i, 1);
}

/** Makes a table's tokens searchable under their own codes. One that finds no room is just never matched. */
export function indexTokenTable(address: usize, table: usize, width: i32, size: i32): void {
  const lexicon = changetype<Lexicon>(address);
  lexicon.size = size;
  for (let code = 0; code < size; code++) {
    const node = reachNode(lexicon.trie, lexicon.trieMask, table + code * 16, load<u8>(lengthsOf(table, width) + code));
    if (node >= 0) setTokenAt(lexicon.trie, node, code);
  }
}

export function copyLexiconToTable(address: usize, table: usize, width: i32): void {
  const lexicon = changetype<Lexicon>(address);
  memory.copy(table, lexicon.texts, lexicon.size * 16);
  memory.copy(lengthsOf(table, width), lexicon.lengths, lexicon.size);
}

/** Counts every token's uses in the strings afresh, and returns their sum. Each byte must have a token. */
export function countTokenUses(address: usize, spans: usize, count: i32): i32 {
  const lexicon = changetype<Lexicon>(address);
  const trie = lexicon.trie;
  const mask = lexicon.trieMask;
  memory.fill(lexicon.uses, 0, lexicon.size * 4);
  let total = 0;
  for (let i = 0; i < count; i++) {
    let at = load<usize>(spans + i * 8);
    for (const end = at + load<usize>(spans + i * 8, 4); at < end; total++) {
      const match = inline.always(longestMatch(trie, mask, at, <i32>(end - at)));
      inline.always(addUses(lexicon, matchedToken(match), 1));
      at += matchedLength(match);
    }
  }
  return total;
}

/** Writes u16 `codes`, and their number for each string to i64 `counts`. Returns the sum, or -1 if a byte has none. */
export function tokenizeStrings(address: usize, spans: usize, count: i32, codes: usize, counts: usize): i32 {
  const trie = changetype<Lexicon>(address).trie;
  const mask = changetype<Lexicon>(address).trieMask;
  let total = 0;
  for (let i = 0; i < count; i++) {
    const before = total;
    let at = load<usize>(spans + i * 8);
    for (const end = at + load<usize>(spans + i * 8, 4); at < end; total++) {
      const match = inline.always(longestMatch(trie, mask, at, <i32>(end - at)));
      if (matchedToken(match) === NO_TOKEN) return -1;
      store<u16>(codes + total * 2, matchedToken(match));
      at += matchedLength(match);
    }
    store<i64>(counts + i * 8, total - before);
  }
  return total;
}
