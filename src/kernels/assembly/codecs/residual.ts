// Spells a residual as symbols for the mixer, in one of two layouts.
//
// Flat:    | residual - least, in digits of four bits from the top |
// Scaled:  | bit length of its absolute value | sign, if the column has any | bits after the leading one |
//
// Flat suits values that fill their range; scaled suits long tails.
import { bitLength, clamp, hashPair } from './magnitudes';
import { addContext, addExactHint, addNearHint, beginSymbol, codeSymbol } from './mixer';
import { codeRawBits, codeUniform, decoding } from './range-coder';

const LENGTHS = 65;
/** The symbol for a length beyond the next fifteen. */
const FURTHER = 15;
const LENGTH_SET = 1;
const DIGIT_SETS = 2;

/** What the model knows of the current row. */
const contexts = memory.data(8 * 4, 4);
let contextCount = 0;
let exactCount = 0;
let guess: i64 = 0;
let rival: i64 = 0;
let last: i64 = 0;
let guessTrust = 0;
let rivalTrust = 0;
let volatility = 0;

const lengthTallies = memory.data(LENGTHS * 4, 4);
let least: i64 = 0;
let most: i64 = 0;

let modelsAllBits = false;
let flat = false;
let flatWidth = 0;
let signed = 0;
/** Lengths are counted from this one, wrapping after 64, so that the common ones take a single symbol. */
let firstLength = 0;
let lengthSpan = 0;

export function clearRowContexts(): void {
  contextCount = exactCount = 0;
}

/** Exact contexts come first. */
export function pushExactContext(context: i32): void {
  store<i32>(contexts + 4 * contextCount, context);
  exactCount = ++contextCount;
}

/** A rough context says something of a value's size, but nothing of its last digits. */
export function pushRoughContext(context: i32): void {
  store<i32>(contexts + 4 * contextCount++, context);
}

/** Two values that the residual may equal, and one it may lie near, at a distance of about `distanceBits`. */
export function setPredictions(
  first: i64,
  firstTrust: i32,
  second: i64,
  secondTrust: i32,
  near: i64,
  distanceBits: i32,
): void {
  guess = first;
  guessTrust = firstTrust;
  rival = second;
  rivalTrust = secondTrust;
  last = near;
  volatility = distanceBits;
}

export function addRowContexts(place: i32, withRough: bool): void {
  for (let i = 0, end = withRough ? contextCount : exactCount; i < end; i++)
    inline.always(addContext(load<i32>(contexts + 4 * i), place));
}

export function clearResidualTallies(): void {
  memory.fill(lengthTallies, 0, LENGTHS * 4);
  least = i64.MAX_VALUE;
  most = i64.MIN_VALUE;
}

export function tallyResidual(residual: i64): void {
  const tally = lengthTallies + 4 * bitLength(abs(residual));
  store<i32>(tally, load<i32>(tally) + 1);
  least = min(least, residual);
  most = max(most, residual);
}

function talliedFromFirst(index: i32): i32 {
  return load<i32>(lengthTallies + 4 * ((firstLength + index) % LENGTHS));
}

/** Picks the layout that needs fewer symbols for the tallied residuals. */
function chooseLayout(): void {
  if (least > most) tallyResidual(0);
  let rows: i64 = 0;
  let scaledSymbols: i64 = 0;
  let scaledBits: i64 = 0;
  let bestCover = 0;
  let bestFirst = 0;
  signed = i32(least < 0);
  for (firstLength = 0; firstLength < LENGTHS; firstLength++) {
    const tally = talliedFromFirst(0);
    if (tally === 0) continue;
    const width = firstLength === 0 ? 0 : firstLength - 1 + signed;
    rows += tally;
    scaledBits += i64(tally) * width;
    scaledSymbols += i64(tally) * (1 + ((width + 3) >> 2));
    let cover = 0;
    for (let index = 0; index < FURTHER; index++) cover += talliedFromFirst(index);
    if (cover > bestCover) {
      bestCover = cover;
      bestFirst = firstLength;
    }
  }
  firstLength = bestFirst;
  for (lengthSpan = LENGTHS; talliedFromFirst(lengthSpan - 1) === 0; ) lengthSpan--;
  flatWidth = bitLength(most - least);
  // Unmodelled bits are stored as they are, so the flat layout's two digits must reach the values' own scale.
  const reaches = modelsAllBits || flatWidth <= 8 || rows * (flatWidth - 4) <= scaledBits;
  flat = reaches && rows * ((flatWidth + 3) >> 2) <= scaledSymbols;
}

/** Writes the layout for the tallied residuals, or reads one. */
export function codeLayout(allBits: bool): void {
  modelsAllBits = allBits;
  if (!decoding) chooseLayout();
  flat = codeUniform(u32(flat), 2) !== 0;
  if (flat) {
    flatWidth = codeUniform(flatWidth, LENGTHS);
    const zigzag = u64((least << 1) ^ (least >> 63));
    const coded = codeRawBits(zigzag, codeUniform(bitLength(zigzag), LENGTHS));
    least = i64(coded >> 1) ^ -i64(coded & 1);
  } else {
    signed = codeUniform(signed, 2);
    firstLength = codeUniform(firstLength, LENGTHS);
    lengthSpan = 1 + codeUniform(lengthSpan - 1, LENGTHS);
  }
}

function lengthIndex(number: i64): i32 {
  const index = bitLength(abs(number)) - firstLength;
  return index < 0 ? index + LENGTHS : index;
}

function codeLength(residual: i64): i32 {
  const wanted = lengthIndex(residual);
  const lastLength = bitLength(abs(last));
  let passed = 0;
  while (lengthSpan - passed > 1) {
    beginSymbol(LENGTH_SET);
    addRowContexts(passed + 1, true);
    inline.always(addExactHint(min(lengthIndex(guess) - passed, FURTHER), guessTrust));
    inline.always(addExactHint(rival === guess ? -1 : min(lengthIndex(rival) - passed, FURTHER), rivalTrust));
    inline.always(
      addNearHint(clamp(lastLength - firstLength - passed, -16, 31), clamp(lastLength - volatility + 4, 0, 12)),
    );
    const symbol = codeSymbol(min(wanted - passed, FURTHER), min(lengthSpan - passed, 16));
    passed += symbol;
    if (symbol < FURTHER) break;
  }
  return (firstLength + passed) % LENGTHS;
}

/** The digit that `body` has after `start`, or, if it begins otherwise, how far off it lies: from -16 to 31. */
function digitOf(body: i64, start: i64, below: i32): i32 {
  return i32(clamp<i64>((body - start) >> below, -16, 31));
}

/** Codes `width` bits. The predictions come in the same terms as `body`; `kind` keeps bodies of each length apart. */
function codeDigits(body: i64, width: i32, kind: i32, guessBody: i64, rivalBody: i64, lastBody: i64): i64 {
  let start: i64 = 0;
  for (let left = width, depth = 0; left > 0; depth++) {
    const below = max(left - 4, 0);
    const size = 1 << (left - below);
    const guessDigit = inline.always(digitOf(guessBody, start, below));
    const rivalDigit = inline.always(digitOf(rivalBody, start, below));
    const isLeading = depth <= i32(flat);
    const isPredicted = u32(guessDigit) < u32(size) || u32(rivalDigit) < u32(size);
    if (!isLeading && !isPredicted && !modelsAllBits) return start + codeRawBits(body, left);
    beginSymbol(DIGIT_SETS + min(depth, 3));
    addRowContexts(hashPair(start, 128 * kind + left), isLeading);
    inline.always(addExactHint(guessDigit, guessTrust));
    inline.always(addExactHint(rival === guess ? -1 : rivalDigit, rivalTrust));
    inline.always(addNearHint(inline.always(digitOf(lastBody, start, below)), clamp(below - volatility + 6, 0, 12)));
    start += i64(codeSymbol(i32(body >> below) & (size - 1), size)) << below;
    left = below;
  }
  return start;
}

/** A number's sign and the bits after `leadingOne`, or -1 if it has another length. */
function bodyOf(number: i64, leadingOne: i64): i64 {
  const rest = abs(number) - leadingOne;
  return u64(rest) < u64(leadingOne) ? rest + (leadingOne & (number >> 63)) : -1;
}

export function codeResidual(residual: i64): i64 {
  if (flat) return least + codeDigits(residual - least, flatWidth, 0, guess - least, rival - least, last - least);
  const length = codeLength(residual);
  if (length === 0) return 0;
  const leadingOne = i64(1) << (length - 1);
  const nearest = clamp<i64>(abs(last) - leadingOne, 0, leadingOne - 1) + (leadingOne & (last >> 63));
  const body = codeDigits(
    bodyOf(residual, leadingOne),
    length - 1 + signed,
    length,
    bodyOf(guess, leadingOne),
    bodyOf(rival, leadingOne),
    nearest,
  );
  return body & leadingOne ? -body : body + leadingOne;
}
