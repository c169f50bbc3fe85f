// Codes lines of text through the mixer, four bits at a time. A line may be split into fields by a delimiter.
//
// The state:  | fields | match table | mixer |
// A field:    | start in its latest line: i32 | hash of its latest contents: i32 |
import { inBatches } from './batches';
import { clamp, hashPair, magnitude } from './magnitudes';
import { addContext, addExactHint, beginSymbol, codeSymbol, mixerStateBytes, skipContext, startMixer } from './mixer';
import { decoding } from './range-coder';

const FIELDS = 1024;
const NEWLINE = 10;
const QUOTE = 34;
const FADING = 12;
const LEARNING_RATE = 16;

let text: usize = 0;
let delimiter = 0;
let fields: usize = 0;
let matchTable: usize = 0;
let matchBits = 0;

/** The last eight bytes, the latest lowest. */
let recent: u64 = 0;
let word = 0;
let lastWord = 0;
let quoted = false;
let field = 0;
let fieldStart = 0;
let fieldHash = 0;
let lastFieldHash = 0;
/** The place in the same field of the line before that corresponds to this one, and a bit a byte for its hits. */
let above = 0;
let aboveHits = 0;
let aboveHash = 0;
/** The byte after an earlier occurrence of the latest bytes, or 0 for none. */
let match = 0;
let matchLength = 0;
let matchMisses = 0;

function matchTableBits(length: i32): i32 {
  return clamp(magnitude(length), 8, 20);
}

function slotCount(length: i32): i32 {
  return min(length, 48000) * 16 + 256;
}

export function textModelBytes(length: i32): usize {
  return usize(FIELDS * 8 + (4 << matchTableBits(length))) + mixerStateBytes(slotCount(length));
}

function byteAt(position: i32): i32 {
  return load<u8>(text + position);
}

function isWordByte(byte: i32): bool {
  return u32((byte | 32) - 97) < 26 || u32(byte - 48) < 10 || byte >= 128;
}

/** The nibble of `byte` that comes after `high`, the byte's first nibble or -1; out of range if it does not. */
function nibbleAfter(high: i32, byte: i32): i32 {
  return high < 0 ? byte >> 4 : byte - (high << 4);
}

function addProseContexts(high: i32, lineMayRepeat: bool): void {
  if (inline.always(addContext(word, high))) inline.always(addContext(hashPair(word, lastWord), high));
  else skipContext();
  if (lineMayRepeat) inline.always(addContext(fieldHash, high));
  else skipContext();
}

function addFieldContexts(high: i32): void {
  if (inline.always(addContext(hashPair(fieldHash, field), high))) {
    inline.always(addContext(hashPair(fieldHash, hashPair(lastFieldHash, field)), high));
    inline.always(addContext(hashPair(fieldHash, hashPair(aboveHash, field)), high));
  } else {
    skipContext();
    skipContext();
  }
}

function codeNibble(nibble: i32, high: i32, position: i32): i32 {
  const aboveByte = above < position ? byteAt(above) : -1;
  const matchByte = match > 0 ? byteAt(match) : -1;
  const byMatch = nibbleAfter(high, matchByte);
  beginSymbol(i32(high >= 0) + 2 * (u32(byMatch) > 15 ? 0 : matchLength < 16 ? 1 : 2));
  inline.always(addContext(i32(recent & 0xff), high));
  const two = inline.always(addContext(i32(recent & 0xffff), high));
  const three = two ? inline.always(addContext(i32(recent & 0xffffff), high)) : skipContext();
  inline.always(addContext(i32(recent), high));
  inline.always(addContext(matchByte + 256 * min(matchLength >> 3, 2), high));
  inline.always(addContext(aboveByte + 256 * (aboveHits & 3) + 1024 * field, high));
  if (delimiter === NEWLINE) addProseContexts(high, three || position - fieldStart < 3);
  else addFieldContexts(high);
  const lengthClass = matchLength < 16 ? (matchLength + 2) >> 2 : min(magnitude(matchLength), 9);
  inline.always(addExactHint(byMatch, lengthClass + 10 * min(matchMisses, 2)));
  inline.always(addExactHint(nibbleAfter(high, aboveByte), aboveHits & 15));
  return codeSymbol(nibble, 16);
}

function codeByte(position: i32): i32 {
  const high = codeNibble(byteAt(position) >> 4, -1, position);
  const byte = (high << 4) | codeNibble(byteAt(position) & 15, high, position);
  aboveHits = 2 * aboveHits + i32(above < position && byte === byteAt(above));
  return byte;
}

function followWords(byte: i32): void {
  if (isWordByte(byte)) {
    word = hashPair(word, byte | 32);
  } else if (word !== 0) {
    lastWord = word;
    word = 0;
  }
}

function followFields(byte: i32, next: i32): void {
  if (byte === QUOTE) quoted = !quoted;
  if (byte !== NEWLINE && (byte !== delimiter || quoted)) {
    fieldHash = hashPair(fieldHash, byte);
    // Waiting at the end of the field above predicts the end of this one.
    if (byteAt(above) !== NEWLINE && (byteAt(above) !== delimiter || quoted)) above++;
    return;
  }
  store<i32>(fields + field * 8, fieldStart);
  store<i32>(fields + field * 8, fieldHash, 4);
  field = byte === NEWLINE ? 0 : min(field + 1, FIELDS - 1);
  above = load<i32>(fields + field * 8);
  aboveHash = load<i32>(fields + field * 8, 4);
  if (next - fieldStart > 1) lastFieldHash = fieldHash;
  fieldStart = next;
  fieldHash = 0;
  quoted = false;
}

function followMatch(byte: i32, next: i32): void {
  if (match > 0) {
    const hit = byteAt(match) === byte;
    matchLength = hit ? matchLength + 1 : 0;
    if (!hit) matchMisses++;
    match = matchMisses > 8 ? 0 : match + 1;
  }
  offerMatch(hashPair(recent << 24, 0), next);
  if (next >= 12) offerMatch(hashPair(recent, load<u32>(text + next - 12)), next);
}

/** Moves to the place last seen with `key` if it has more bytes in common with this one than the present match. */
function offerMatch(key: i32, next: i32): void {
  const entry = matchTable + ((u32(key) >> (32 - matchBits)) << 2);
  if (matchLength < 32 && load<i32>(entry) < next) {
    const candidate = load<i32>(entry);
    let common = 0;
    while (common < min(candidate, 32) && byteAt(candidate - 1 - common) === byteAt(next - 1 - common)) common++;
    if (common > max(matchLength, 4)) {
      match = candidate;
      matchLength = common;
      matchMisses = 0;
    }
  }
  store<i32>(entry, next);
}

function codeBytes(from: i32, to: i32): void {
  for (let position = from; position < to; position++) {
    const byte = codeByte(position);
    if (decoding) store<u8>(text + position, byte);
    recent = (recent << 8) | byte;
    followWords(byte);
    followFields(byte, position + 1);
    followMatch(byte, position + 1);
  }
}

/** Codes `length` bytes through the started range coder. A newline as `fieldDelimiter` makes each line one field. */
export function codeMixedText(bytes: usize, length: i32, fieldDelimiter: i32, state: usize): void {
  text = bytes;
  delimiter = fieldDelimiter;
  fields = state;
  matchTable = fields + FIELDS * 8;
  matchBits = matchTableBits(length);
  const mixer = matchTable + (4 << matchBits);
  memory.fill(state, 0, mixer - state);
  startMixer(mixer, slotCount(length), FADING, LEARNING_RATE);
  recent = 0;
  quoted = false;
  word = lastWord = field = fieldStart = fieldHash = lastFieldHash = 0;
  above = aboveHash = aboveHits = match = matchLength = matchMisses = 0;
  inBatches(length, codeBytes);
}
