import { Mixer } from './mixer.js';
import { clamp, len, pair, RangeDecoder } from './terms.js';

export function decodeText(bytes, count) {
  const delimiter = bytes[0];
  const mixer = new Mixer(new RangeDecoder(bytes.subarray(1)), 16 * Math.min(count, 48000) + 256, 12, 16);
  const text = Buffer.alloc(count);
  const fields = new Map();
  const positions = new Map();
  let recent = 0n;
  let quoted = false;
  let [word, lastWord, field, start, hash, lastHash] = new Array(6).fill(0);
  let [above, aboveHash, aboveHits, match, length, misses] = new Array(6).fill(0);
  const endsField = (byte) => byte === 10 || (byte === delimiter && !quoted);

  function readNibble(at, high, matchByte, aboveByte) {
    const order = (bytesBack) => Number(BigInt.asUintN(8 * bytesBack, recent));
    const [byMatch, byAbove] = [matchByte, aboveByte].map((byte) => (high < 0 ? byte >> 4 : byte - 16 * high));
    mixer.context(order(1), high);
    const three = mixer.context(order(3), high, mixer.context(order(2), high));
    mixer.context(order(4), high);
    mixer.context(matchByte + 256 * Math.min(length >> 3, 2), high);
    mixer.context(aboveByte + 256 * (aboveHits & 3) + 1024 * field, high);
    if (delimiter === 10) {
      mixer.context(pair(word, lastWord), high, mixer.context(word, high));
      mixer.context(hash, high, three || at - start < 3);
    } else {
      const seen = mixer.context(pair(hash, field), high);
      for (const other of [lastHash, aboveHash]) mixer.context(pair(hash, pair(other, field)), high, seen);
    }
    mixer.exact(byMatch, 10 * Math.min(misses, 2) + (length < 16 ? (length + 2) >> 2 : Math.min(len(length), 9)));
    mixer.exact(byAbove, aboveHits & 15);
    return mixer.decode((high >= 0) + (byMatch < 0 || byMatch > 15 ? 0 : length < 16 ? 2 : 4), 16);
  }

  function followFields(byte, at) {
    if (byte === 34) quoted = !quoted;
    if (!endsField(byte)) {
      hash = pair(hash, byte);
      if (!endsField(text[above])) above++;
      return;
    }
    fields.set(field, [start, hash]);
    if (at > start) lastHash = hash;
    field = byte === 10 ? 0 : Math.min(field + 1, 1023);
    [above, aboveHash] = fields.get(field) ?? [0, 0];
    [start, hash, quoted] = [at + 1, 0, false];
  }

  function offerMatch(key, next) {
    const index = key >>> (32 - clamp(len(count), 8, 20));
    const entry = positions.get(index) ?? 0;
    let common = 0;
    while (common < Math.min(entry, 32) && text[entry - 1 - common] === text[next - 1 - common]) common++;
    if (length < 32 && entry < next && common > Math.max(length, 4)) [match, length, misses] = [entry, common, 0];
    positions.set(index, next);
  }

  for (let at = 0; at < count; at++) {
    const matchByte = match === 0 ? -1 : text[match];
    const aboveByte = above < at ? text[above] : -1;
    const high = readNibble(at, -1, matchByte, aboveByte);
    const byte = 16 * high + readNibble(at, high, matchByte, aboveByte);
    text[at] = byte;
    aboveHits = (aboveHits << 1) + (byte === aboveByte);
    recent = BigInt.asUintN(64, (recent << 8n) + BigInt(byte));
    if (/[a-zA-Z0-9\x80-\xff]/.test(String.fromCharCode(byte))) word = pair(word, byte | 32);
    else if (word !== 0) [lastWord, word] = [word, 0];
    followFields(byte, at);
    if (match !== 0) {
      length = byte === matchByte ? length + 1 : 0;
      misses += byte !== matchByte;
      match = misses > 8 ? 0 : match + 1;
    }
    offerMatch(pair(recent << 24n, 0), at + 1);
    if (at >= 11) offerMatch(pair(recent, text.readUInt32LE(at - 11)), at + 1);
  }
  return text;
}
