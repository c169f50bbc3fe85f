import { clamp, len } from './terms.js';

const mul = (a, b) => (a * b + 16384) >> 15;
const log = (count) => 2048 * (len(count) - 13) + (count >> (len(count) - 12));
const exp = (level) => (2048 + (level % 2048)) << (level >> 11);
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const levelsOf = (levelAt) => Array.from({ length: 16 }, (_, symbol) => levelAt(symbol));
const emptySlot = (check) => ({ levels: levelsOf(() => 0), check, trust: 0, latest: -1 });

export class Mixer {
  slots = new Map();
  weights = new Map();
  uses = new Array(6).fill(0);
  inputs = [];
  counting = [];

  constructor(decoder, slotCount, fade, rate) {
    Object.assign(this, { decoder, slotCount, fade, rate });
  }

  slot(index) {
    if (!this.slots.has(index)) this.slots.set(index, emptySlot(0));
    return this.slots.get(index);
  }

  context(context, place, applies = true) {
    if (!applies) return this.absent();
    const salted = BigInt((context + 176 * this.inputs.length * 0x3c6ef35f) >>> 0);
    const hash = BigInt.asUintN(64, salted * 0x9e3779b97f4a7c15n + BigInt(place >>> 0) * 0xd6e8feb86659fd93n) >> 32n;
    const check = Number(hash % 65536n);
    const index = Number((hash * BigInt(this.slotCount)) >> 32n);
    const [home, next] = [this.slot(index), this.slot(index + 1)];
    const moves = home.check !== check && home.trust !== 0 && (next.check === check || next.trust < home.trust);
    const slot = moves ? next : home;
    this.counting.push(slot);
    if (slot.check !== check) {
      Object.assign(slot, emptySlot(check));
      return this.absent();
    }
    this.inputs.push({ source: slot, trust: slot.trust });
    return true;
  }

  absent() {
    this.inputs.push(undefined);
    return false;
  }

  exact(at, trust) {
    if (at < 0 || at > 15) this.absent();
    else this.inputs.push({ source: { levels: levelsOf((symbol) => (symbol === at ? 4096 : 0)) }, trust });
  }

  near(at, trust) {
    const levels = levelsOf((symbol) => 10240 - log(2048 * (1 + Math.abs(symbol - at))));
    this.inputs.push({ source: { levels }, trust });
  }

  decode(set, size) {
    const crowd = this.inputs.filter(Boolean).length;
    const present = this.inputs.flatMap((input, i) =>
      input
        ? { levels: input.source.levels, keys: [`${set} ${i} trust ${input.trust}`, `${set} ${i} of ${crowd}`] }
        : [],
    );
    const frequencies = this.predict(present, size);
    const symbol = this.decoder.symbol(frequencies);
    if (frequencies[symbol] < 32704)
      this.learn(
        set,
        present,
        levelsOf((t) => 32767 * (t === symbol) - (frequencies[t] ?? 0)),
      );
    for (const slot of this.counting) this.count(slot, symbol);
    this.inputs = [];
    this.counting = [];
    return symbol;
  }

  predict(present, size) {
    let scores = new Array(size).fill(0);
    for (const { levels, keys } of present) {
      const factor = ((1000 + (sum(keys.map((key) => this.weights.get(key) ?? 0)) >> 8)) << 16) >> 16;
      scores = scores.map((score, symbol) => clamp(score + mul(levels[symbol], factor), -32768, 32767));
    }
    const gaps = scores.map((score) => Math.min(Math.max(...scores) - score, 4095));
    const odds = gaps.map((gap) => mul(32768 >> (gap >> 8), 32767 - 64 * (gap % 256)));
    const scale = Math.floor((32750 * 32768) / sum(odds));
    return odds.map((odd) => 1 + mul(odd, scale));
  }

  learn(set, present, errors) {
    const rate = this.rate + Math.floor(16000 / (this.uses[set]++ + 100));
    for (const { levels, keys } of present) {
      const change = ((sum(levels.map((level, symbol) => level * errors[symbol])) >> 14) * rate) >> 5;
      for (const key of keys) this.weights.set(key, ((this.weights.get(key) ?? 0) + change) | 0);
    }
  }

  count(slot, symbol) {
    slot.levels[symbol] = log(exp(slot.levels[symbol]) + 32768);
    slot.levels = slot.levels.map((level) => Math.max(level - this.fade, 0));
    slot.trust = Math.min((slot.trust & 28) + 4, 24) + (slot.latest === symbol ? Math.min((slot.trust & 3) + 1, 3) : 0);
    slot.latest = symbol;
  }
}
