// docs/format-columns.md, "Forms". Each entry reads a form's fields, and returns what it holds and how it spells that.

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

function withBackslashes(bytes, quoting, delimiter, quote) {
  if (quoting === 6) return '\\N';
  const marked = [`${delimiter}\n`, delimiter, `${delimiter}${quote || '"'}\r\n`, `${delimiter}\r`, `${quote}\n`][
    quoting - 7
  ];
  const escaped = (byte) => {
    const letter = quoting === 8 ? 'btnvfr'['\b\t\n\v\f\r'.indexOf(byte)] : undefined;
    if (letter || (byte === '\0' && quoting !== 9)) return `\\${letter ?? 0}`;
    return byte === '\\' || marked.includes(byte) ? `\\${byte}` : byte;
  };
  const field = bytes.map(escaped).join('');
  return quoting === 11 ? quote + field + quote : field;
}

const padded = (value, digits) => String(value).padStart(digits, '0');
const spellSign = (sign, negative) => (negative ? ['-', '-', ''] : ['', '+', ''])[sign];

function spellFraction(digits, minPlaces, point) {
  const kept = digits.replace(/0+$/, '').padEnd(minPlaces, '0');
  return kept && point + kept;
}

/** The whole part, rounded down, and the `scale` digits that remain. */
function splitScaled(value, scale) {
  const unit = 10n ** BigInt(scale);
  const rest = ((value % unit) + unit) % unit;
  return [(value - rest) / unit, padded(rest, scale)];
}

/** Reads the fields that numbers, floats and temporals start with. */
function affixed(header, readRest) {
  const [prefix, suffix] = [header.string(), header.string()];
  const spell = readRest(header.uint());
  return { holds: 'number', spell: (value) => prefix + spell(value) + suffix };
}

function temporalFields(date) {
  const [year, month, day, hour] = [date.getUTCFullYear(), date.getUTCMonth(), date.getUTCDate(), date.getUTCHours()];
  return {
    Y: padded(year, 4),
    y: padded(year % 100, 2),
    m: padded(month + 1, 2),
    n: month + 1,
    b: MONTHS[month].slice(0, 3),
    U: MONTHS[month].slice(0, 3).toUpperCase(),
    B: MONTHS[month],
    a: WEEKDAYS[date.getUTCDay()].slice(0, 3),
    A: WEEKDAYS[date.getUTCDay()],
    d: padded(day, 2),
    e: day,
    H: padded(hour, 2),
    k: hour,
    I: padded(hour % 12 || 12, 2),
    l: hour % 12 || 12,
    M: padded(date.getUTCMinutes(), 2),
    S: padded(date.getUTCSeconds(), 2),
    p: hour < 12 ? 'AM' : 'PM',
    P: hour < 12 ? 'am' : 'pm',
  };
}

/** In the order of their kinds. */
export const FORMS = {
  absent: () => ({ spell: () => undefined }),

  literal(header) {
    const text = header.string();
    return { spell: () => text };
  },

  text(header, { delimiter, quote, escapeMark }) {
    const [quoting, spaces] = [header.u8(), header.uint()];
    const escaped = (byte) => (byte === quote || (byte === escapeMark && quoting !== 4) ? escapeMark + byte : byte);
    const spell = (string) => {
      const bytes = [...string];
      const special = bytes.some((byte) => [delimiter, quote, '\r', '\n'].includes(byte));
      const pad = (field) => ' '.repeat(spaces % 256) + field + ' '.repeat(spaces >> 8);
      if (quoting > 5) return pad(withBackslashes(bytes, quoting, delimiter, quote));
      const quoted = [false, special, string !== '', true, true, false][quoting];
      const inner = quoted || quoting === 5 ? bytes.map(escaped).join('') : string;
      return pad(quoted ? quote + inner + quote : inner);
    };
    return { holds: 'text', spell };
  },

  boolean(header) {
    const [no, yes] = [header.string(), header.string()];
    return { holds: 'number', spell: (value) => (value === 0n ? no : yes) };
  },

  number: (header) =>
    affixed(header, (minPlaces) => {
      const [sign, point] = [header.u8(), header.string()];
      const [minDigits, scale, group] = [header.uint(), header.uint(), header.string()];
      return (value) => {
        const [whole, fraction] = splitScaled(value < 0n ? -value : value, scale);
        const digits = padded(whole || '', minDigits).replace(/\B(?=(\d{3})+$)/g, group);
        return spellSign(sign, value < 0n) + digits + spellFraction(fraction, minPlaces, point);
      };
    }),

  float: (header) =>
    affixed(header, (minPlaces) => {
      const [sign, point, low, high] = [header.u8(), header.string(), header.int(), header.int()];
      const [letter, plus, exponentDigits] = [header.string(), header.flag(), header.uint()];
      const spellMagnitude = (double) => {
        const [mantissa, exponent] = double.toExponential().split('e');
        const [digits, e] = [mantissa.replace('.', ''), Number(exponent)];
        if (low <= e && e < high) {
          const whole = Math.max(e, 0) + 1;
          const all = ('0'.repeat(Math.max(-e, 0)) + digits).padEnd(whole, '0');
          return all.slice(0, whole) + spellFraction(all.slice(whole), minPlaces, point);
        }
        const fraction = spellFraction(digits.slice(1), /[a-z]/.test(letter) && low < high ? 0 : minPlaces, point);
        return digits[0] + fraction + letter + spellSign(Number(plus), e < 0) + padded(Math.abs(e), exponentDigits);
      };
      return (bits) =>
        spellSign(sign, bits < 0n) + spellMagnitude(Math.abs(new Float64Array(BigInt64Array.of(bits).buffer)[0]));
    }),

  temporal: (header) =>
    affixed(header, (minPlaces) => {
      const [pattern, days, scale, zone] = [header.string(), header.flag(), header.uint(), header.int()];
      return (value) => {
        const [whole, fraction] = days ? [value, ''] : splitScaled(value, scale);
        const seconds = days ? 86400n * whole : whole + 60n * zone;
        const fields = {
          ...temporalFields(new Date(1000 * Number(seconds))),
          f: spellFraction(fraction, minPlaces, '.'),
        };
        return pattern.replace(/%([A-Za-z])/g, (field, letter) => fields[letter] ?? field);
      };
    }),
};

export function readForm({ header, dialect, used }) {
  const [name, read] = Object.entries(FORMS)[header.u8()];
  used.add(`${name} form`);
  return read(header, dialect);
}
