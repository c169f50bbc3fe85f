// The strategies: each adds to a lexicon the texts that it meets twice. Pruning decides which of them stay.
// `met` is a zeroed u16[2^metBits] that remembers first meetings by hash, and forgets some when it is crowded.
import { addToken, Lexicon } from './lexicon';
import { firstBytes, MAX_TOKEN_LENGTH } from './table';
import { longestMatch, matchedLength, matchedToken, NO_TOKEN } from './trie';

const GOLDEN: u64 = 0x9e3779b97f4a7c15;

function metBefore(met: usize, metBits: i32, key: u64): bool {
  const hash = key * GOLDEN;
  const cell = met + <usize>(hash >> <u64>(64 - metBits)) * 2;
  const check = <u32>(hash >> 28) & 0xffff;
  const held = <u32>load<u16>(cell);
  store<u16>(cell, check);
  return held === check;
}

/** Proposes a text of any length, in as many tokens as it takes. */
function proposeUnit(lexicon: usize, start: usize, end: usize, met: usize, metBits: i32): void {
  for (let at = start; at + 1 < end; at += MAX_TOKEN_LENGTH) {
    const length = min(<i32>(end - at), MAX_TOKEN_LENGTH);
    const text = v128.and(v128.load(at), firstBytes(length));
    const key = rotr<u64>(i64x2.extract_lane(text, 0) * GOLDEN, 32) + i64x2.extract_lane(text, 1);
    if (metBefore(met, metBits, key)) addToken(changetype<Lexicon>(lexicon), at, length);
  }
}

/** A word takes along the space or ASCII sign (any before the digits) that ends it. */
export function proposeWordTokens(lexicon: usize, spans: usize, count: i32, met: usize, metBits: i32): void {
  for (let i = 0; i < count; i++) {
    let word = load<usize>(spans + i * 8);
    const end = word + load<usize>(spans + i * 8, 4);
    while (word < end) {
      const signs = i8x16.bitmask(i8x16.lt_u(v128.load(word), i8x16.splat(0x30)));
      const next = min(word + <usize>ctz(signs | 0x8000) + 1, end);
      proposeUnit(lexicon, word, next, met, metBits);
      word = next;
    }
  }
}

/** Proposes the prefix and the suffix that each string shares with the one before. */
export function proposeAffixTokens(lexicon: usize, spans: usize, count: i32, met: usize, metBits: i32): void {
  for (let i = 1; i < count; i++) {
    const start = load<usize>(spans + i * 8);
    const end = start + load<usize>(spans + i * 8, 4);
    const otherStart = load<usize>(spans + i * 8 - 8);
    const otherEnd = otherStart + load<usize>(spans + i * 8 - 4);
    const shorter = min(end - start, otherEnd - otherStart);
    let prefix: usize = 0;
    while (prefix < shorter && load<u8>(start + prefix) === load<u8>(otherStart + prefix)) prefix++;
    let suffix: usize = 0;
    while (prefix + suffix < shorter && load<u8>(end - suffix - 1) === load<u8>(otherEnd - suffix - 1)) suffix++;
    proposeUnit(lexicon, start, start + prefix, met, metBits);
    proposeUnit(lexicon, end - suffix, end, met, metBits);
  }
}

export function proposePairTokens(lexicon: usize, spans: usize, count: i32, met: usize, metBits: i32): void {
  for (let i = 0; i < count; i++) {
    const start = load<usize>(spans + i * 8);
    const end = start + load<usize>(spans + i * 8, 4);
    for (let at = start; at + 1 < end; at += 2) {
      if (metBefore(met, metBits, load<u16>(at))) addToken(changetype<Lexicon>(lexicon), at, 2);
    }
  }
}

/** Tokenizes the strings and joins neighbours as it goes, so that tokens grow long in one pass (as in OnPair). */
export function proposeJoinedTokens(lexicon: usize, spans: usize, count: i32, met: usize, metBits: i32): void {
  const trie = changetype<Lexicon>(lexicon).trie;
  const mask = changetype<Lexicon>(lexicon).trieMask;
  for (let i = 0; i < count; i++) {
    let at = load<usize>(spans + i * 8);
    const end = at + load<usize>(spans + i * 8, 4);
    let previous = NO_TOKEN;
    let previousStart = at;
    while (at < end) {
      const match = inline.always(longestMatch(trie, mask, at, <i32>(end - at)));
      const next = at + matchedLength(match);
      const joinedLength = <i32>(next - previousStart);
      const canJoin = previous !== NO_TOKEN && joinedLength <= MAX_TOKEN_LENGTH;
      if (canJoin && inline.always(metBefore(met, metBits, <u64>((previous << 16) | matchedToken(match))))) {
        previous = addToken(changetype<Lexicon>(lexicon), previousStart, joinedLength);
      } else {
        previous = matchedToken(match);
        previousStart = at;
      }
      at = next;
    }
  }
}
