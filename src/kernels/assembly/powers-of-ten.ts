// The leading 128 bits of each power of ten, rounded down. They are worked out on first use, which takes
// microseconds and keeps 10 KiB of constants out of the source.

export const MIN_POWER = -342;
const MAX_POWER = 324;
const POWERS = memory.data((MAX_POWER - MIN_POWER + 1) * 16, 16);

// A little-endian big number, wide enough that 128 bits remain of its top bit divided by 5^342.
const LIMBS = 32;
const BIG = memory.data(LIMBS * 4, 16);

let ready = false;

function limb(index: i32): u64 {
  return index < 0 ? 0 : <u64>load<u32>(BIG + index * 4);
}

function setBig(index: i32, value: u32): void {
  memory.fill(BIG, 0, LIMBS * 4);
  store<u32>(BIG + index * 4, value);
}

function multiplyBigByFive(): void {
  let carry: u64 = 0;
  for (let i = 0; i < LIMBS; i++) {
    carry += limb(i) * 5;
    store<u32>(BIG + i * 4, <u32>carry);
    carry >>= 32;
  }
}

function divideBigByFive(): void {
  let rest: u64 = 0;
  for (let i = LIMBS - 1; i >= 0; i--) {
    rest = (rest << 32) | limb(i);
    store<u32>(BIG + i * 4, <u32>(rest / 5));
    rest %= 5;
  }
}

/** The 64 bits that start `skip` bits below the top of limb `top`. */
function bitsFrom(top: i32, skip: u64): u64 {
  return (((limb(top) << 32) | limb(top - 1)) << skip) | (limb(top - 2) >> (32 - skip));
}

function keepLeadingBits(power: i32): void {
  let top = LIMBS - 1;
  while (limb(top) === 0) top--;
  const skip = <u64>clz(<u32>limb(top));
  const entry = POWERS + (power - MIN_POWER) * 16;
  store<u64>(entry, bitsFrom(top, skip));
  store<u64>(entry, bitsFrom(top - 2, skip), 8);
}

// Powers of five have the same leading bits as powers of ten.
function fillPowers(): void {
  setBig(0, 1);
  for (let power = 0; power <= MAX_POWER; power++) {
    keepLeadingBits(power);
    multiplyBigByFive();
  }
  setBig(LIMBS - 1, 0x80000000);
  for (let power = -1; power >= MIN_POWER; power--) {
    divideBigByFive();
    keepLeadingBits(power);
  }
  ready = true;
}

/** The address of the high 64 bits of 10^power, which the low 64 follow. */
export function powerOfTenBits(power: i32): usize {
  if (!ready) fillPowers();
  return POWERS + (power - MIN_POWER) * 16;
}

/** floor(log2(10^power)), for every power in the table. */
export function binaryExponentOfPower(power: i32): i32 {
  return (power * 1741647) >> 19;
}
