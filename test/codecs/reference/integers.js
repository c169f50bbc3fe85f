import { Bytes } from '../../format/reader/notation.js';
import { Mixer } from './mixer.js';
import { abs, clamp, coarse, i64, len, mag, pair, RangeDecoder } from './terms.js';

function readLayout(decoder) {
  if (decoder.uniform(2) === 0) {
    return { flat: 0, signed: decoder.uniform(2), first: decoder.uniform(65), span: 1 + decoder.uniform(65) };
  }
  const width = decoder.uniform(65);
  const zigzag = decoder.raw(decoder.uniform(65));
  return { flat: 1, width, least: (zigzag >> 1n) ^ -(zigzag & 1n) };
}

function addHints(mixer, row, [guess, rival, last], nearTrust) {
  mixer.exact(guess, row.guessTrust);
  mixer.exact(row.rival === row.guess ? -1 : rival, row.rivalTrust);
  mixer.near(last, clamp(nearTrust - row.volatility, 0, 12));
}

function readLength(mixer, { first, span }, row) {
  const lastLength = len(abs(row.last));
  let passed = 0;
  for (let symbol = 15; symbol === 15 && span - passed > 1; passed += symbol) {
    for (const context of [...row.exact, ...row.rough]) mixer.context(context, passed + 1);
    const hints = [row.guess, row.rival].map((x) => Math.min(((len(abs(x)) - first + 65) % 65) - passed, 15));
    addHints(mixer, row, [...hints, clamp(lastLength - first - passed, -16, 31)], lastLength + 4);
    symbol = mixer.decode(1, Math.min(span - passed, 16));
  }
  return (first + passed) % 65;
}

function readBody(mixer, { flat }, row, width, kind, bodies) {
  let start = 0n;
  for (let left = width, digit = 0; left > 0; left -= 4, digit++) {
    const below = Math.max(left - 4, 0);
    const size = 2 ** (left - below);
    const hints = bodies.map((body) => Number(clamp(i64(body - start) >> BigInt(below), -16n, 31n)));
    const predicted = hints.slice(0, 2).some((hint) => hint >= 0 && hint < size);
    if (digit > flat && !row.allBits && !predicted) return start + mixer.decoder.raw(left);
    const contexts = digit > flat ? row.exact : [...row.exact, ...row.rough];
    for (const context of contexts) mixer.context(context, pair(start, 128 * kind + left));
    addHints(mixer, row, hints, below + 6);
    start += BigInt(mixer.decode(2 + Math.min(digit, 3), size)) << BigInt(below);
  }
  return start;
}

function spellOut(mixer, layout, row) {
  const { guess, rival, last } = row;
  if (layout.flat) {
    const bodies = [guess, rival, last].map((x) => x - layout.least);
    return i64(layout.least + readBody(mixer, layout, row, layout.width, 0, bodies));
  }
  const length = readLength(mixer, layout, row);
  if (length === 0) return 0n;
  const top = 1n << BigInt(length - 1);
  const bodyOf = (x) => clamp(i64(abs(x) - top), 0n, top - 1n) + (x < 0n ? top : 0n);
  const bodies = [...[guess, rival].map((x) => (len(abs(x)) === length ? bodyOf(x) : -1n)), bodyOf(last)];
  const body = readBody(mixer, layout, row, length - 1 + layout.signed, length, bodies);
  return i64(body >= top ? -body : body + top);
}

export function decodeMixing(bytes, count, related) {
  const header = new Bytes(bytes);
  const plan = header.u8();
  const centre = header.int();
  const [recalls, subtracts, asks, allBits, noHistory] = [3, 4, 5, 6, 7].map((bit) => (plan >> bit) & 1);
  const decoder = new RangeDecoder(header.rest());
  const layout = readLayout(decoder);
  const mixer = new Mixer(decoder, 8 * Math.min(count, 8192) + 64, 4, 12);
  const origins = related.map((column) => clamp(0n, column.toSorted()[0], column.toSorted().at(-1)));
  const digits = count < 1024 ? 0 : 3;
  const values = new BigInt64Array(count);
  const recall = new Map();
  let [last, secondLast] = [0n, 0n];
  let [size, volatility, guessHits, rivalHits, streak, quietRows, quietMisses] = new Array(7).fill(0);

  for (let at = 0; at < count; at++) {
    const [a = 0n, b = 0n] = related.map((column) => column[at]);
    const [beforeA = 0n, beforeB = 0n] = related.map((column) => column[at - 1]);
    const previous = values[at - 1] ?? 0n;
    const keys = [pair(previous, 0), pair(previous, values[at - 2] ?? 0n), pair(a, 0), pair(0, b), pair(a, b)];
    const key = keys[plan & 7];
    const entry = key >>> (32 - clamp(len(count), 6, 16));
    const known = recall.get(entry)?.key === key;
    const recalled = known ? recall.get(entry).value : previous;
    const guessed = recalls ? recalled : previous;
    const base = subtracts ? centre + guessed : centre;
    const guess = subtracts ? 0n : i64(guessed - base);
    const rival = i64((recalls && subtracts ? previous : recalled) - base);
    const changes = (a !== beforeA) + 2 * (b !== beforeB);

    const [nearA, nearB] = origins.map((origin, i) => i64([a, b][i] - (subtracts ? [beforeA, beforeB][i] : origin)));
    const exact = noHistory ? [0] : [0, pair(last, 0)];
    const rough = [];
    if (!noHistory && related.length === 0) {
      exact.push(subtracts ? pair(previous, 0) : pair(last, secondLast));
      rough.push(coarse(last, digits));
    }
    if (related.length > 0) exact.push(pair(a, 0));
    if (related.length > 1) exact.push(pair(b, 0), pair(a, b));
    if (related.length > 1) rough.push(pair(coarse(nearA, 0), coarse(nearB, 1)));
    if (related.length > 0) rough.push(coarse(nearA, digits));
    if (!noHistory) rough.push(size >> 3);

    const quiet = streak >= 32 && changes === 0;
    let isGuess = false;
    if (quiet) {
      isGuess = !decoder.bit(Math.max(Math.floor((32768 * (2 * quietMisses + 1)) / (quietRows++ + 32)), 1));
      quietMisses += !isGuess;
    } else if (asks) {
      for (const context of [...exact, ...rough]) mixer.context(context, pair(guess, -1));
      mixer.context(guessHits & 255, 0);
      const agreement = 8 * (guess === rival) + 16 * (guess === last);
      mixer.context(changes + 4 * known + agreement + 32 * (guessHits & 1) + 64 * (rivalHits & 1), 0);
      isGuess = mixer.decode(0, 2) === 1;
    }
    const trusts = { guessTrust: quiet || asks ? 8 : guessHits & 7, rivalTrust: (rivalHits & 3) + 4 * known };
    const row = { exact, rough, guess, rival, last, allBits, volatility: volatility >> 4, ...trusts };
    const residual = isGuess ? guess : spellOut(mixer, layout, row);

    values[at] = base + residual;
    recall.set(entry, { key, value: values[at] });
    size += (16 * mag(residual) - size) >> 2;
    volatility += (16 * mag(i64(residual - last)) - volatility) >> 2;
    guessHits = (guessHits << 1) + (residual === guess);
    rivalHits = (rivalHits << 1) + (residual === rival);
    streak = residual === guess ? streak + 1 : 0;
    [last, secondLast] = [residual, last];
  }
  return values;
}
