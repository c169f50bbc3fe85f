// Pruning reads no data. Without a token, each of its uses is spelt with shorter ones, which inherit those uses.
import { addUses, Lexicon } from './lexicon';
import { longestMatch, matchedLength, matchedToken, NO_TOKEN, setTokenAt } from './trie';

const GRADES = 512;
const GRADES_PER_DOUBLING_BITS = 4;
const TOKENS_OF_GRADE = memory.data(GRADES * 4, 16);

/** What a token adds to a table that is front-coded and then entropy-coded. */
function storedBits(length: i32): f32 {
  return 9 + 1.4 * <f32>length;
}

/** Spells a token with shorter ones, credits each with `uses`, and returns how many it takes. */
function respell(lexicon: Lexicon, token: i32, uses: i32): i32 {
  const text = lexicon.texts + token * 16;
  const length = <i32>load<u8>(lexicon.lengths + token);
  let pieces = 0;
  for (let done = 0; done < length; pieces++) {
    const match = longestMatch(lexicon.trie, lexicon.trieMask, text + done, length - max(done, 1));
    addUses(lexicon, matchedToken(match), uses);
    done += matchedLength(match);
  }
  return pieces;
}

/** The bits that a token saves, on a logarithmic scale where 0 means that it does not pay for itself. */
function gradeOf(lexicon: Lexicon, token: i32, bitsPerUse: f32): i32 {
  const length = <i32>load<u8>(lexicon.lengths + token);
  if (length === 1) return GRADES - 1;
  const uses = load<i32>(lexicon.uses + token * 4);
  if (uses === 0) return 0;
  const saved = <f32>uses * <f32>(respell(lexicon, token, 0) - 1) * bitsPerUse - storedBits(length);
  if (saved < 1) return 0;
  return min(1 + ((reinterpret<i32>(saved) - reinterpret<i32>(<f32>1)) >> (23 - GRADES_PER_DOUBLING_BITS)), GRADES - 2);
}

function closeGaps(lexicon: Lexicon): void {
  let kept = 0;
  for (let token = 0; token < lexicon.size; token++) {
    const length = load<u8>(lexicon.lengths + token);
    if (length === 0) continue;
    const node = load<i32>(lexicon.nodes + token * 4);
    v128.store(lexicon.texts + kept * 16, v128.load(lexicon.texts + token * 16));
    store<u8>(lexicon.lengths + kept, length);
    store<i32>(lexicon.uses + kept * 4, load<i32>(lexicon.uses + token * 4));
    store<i32>(lexicon.nodes + kept * 4, node);
    setTokenAt(lexicon.trie, node, kept++);
  }
  lexicon.size = kept;
}

/**
 * Drops the tokens that do not pay for themselves, then the least useful, toward `target` tokens. It may stop
 * short, since a token is spared if it inherits enough. `grades` is scratch of a u16 a token.
 */
export function pruneLexicon(address: usize, target: i32, bitsPerUse: f32, grades: usize): void {
  const lexicon = changetype<Lexicon>(address);
  memory.fill(TOKENS_OF_GRADE, 0, GRADES * 4);
  for (let token = 0; token < lexicon.size; token++) {
    const grade = gradeOf(lexicon, token, bitsPerUse);
    store<u16>(grades + token * 2, grade);
    store<i32>(TOKENS_OF_GRADE + grade * 4, load<i32>(TOKENS_OF_GRADE + grade * 4) + 1);
  }

  // All tokens below the cutoff go, and `quota` of those at it.
  let cutoff = 0;
  let quota = max(lexicon.size - target, load<i32>(TOKENS_OF_GRADE));
  while (cutoff < GRADES - 2 && quota > load<i32>(TOKENS_OF_GRADE + cutoff * 4)) {
    quota -= load<i32>(TOKENS_OF_GRADE + cutoff++ * 4);
  }

  // Later tokens are made of earlier ones, so going backward hands uses down before their heirs are judged.
  for (let token = lexicon.size - 1; token >= 0; token--) {
    const grade = <i32>load<u16>(grades + token * 2);
    if (grade > cutoff || (grade === cutoff && quota <= 0)) continue;
    if (gradeOf(lexicon, token, bitsPerUse) > cutoff) continue;
    quota -= <i32>(grade === cutoff);
    const uses = load<i32>(lexicon.uses + token * 4);
    if (uses > 0) respell(lexicon, token, uses);
    setTokenAt(lexicon.trie, load<i32>(lexicon.nodes + token * 4), NO_TOKEN);
    store<u8>(lexicon.lengths + token, 0);
  }
  closeGaps(lexicon);
}

/** The cost formula: codes × width + the table, in bits. */
export function lexiconCostBits(address: usize, bitsPerUse: f64): f64 {
  const lexicon = changetype<Lexicon>(address);
  let bits: f64 = 0;
  for (let token = 0; token < lexicon.size; token++) {
    bits += <f64>load<i32>(lexicon.uses + token * 4) * bitsPerUse + storedBits(load<u8>(lexicon.lengths + token));
  }
  return bits;
}
