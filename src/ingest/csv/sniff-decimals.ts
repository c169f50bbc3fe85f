import type { SampleRecord } from './sample-records.js';

const MAX_COLUMNS = 256;

/** Numbers whose decimal mark cannot be a thousands separator, or whose thousands separator cannot be that mark. */
function proofPattern(point: string, group: string): RegExp {
  const plain = `\\d+[${point}](\\d\\d?|\\d{4,})|(0|\\d{4,})[${point}]\\d{3}`;
  const grouped = `\\d{1,3}([${group}]\\d{3})+[${point}]\\d+|\\d{1,3}([${group}]\\d{3}){2,}`;
  return new RegExp(`^[^\\w.,]*(${plain}|${grouped})[^\\w.,]*$`);
}

const IP_ADDRESS = /(?<![\d.])[12]?\d?\d(\.(1\d\d|2[0-4]\d|25[0-5])){3}(?![\d.,])/;
const COMMA = proofPattern(',', '.');
const POINT = proofPattern('.', ',');

/** Whether the rows' numbers have decimal commas; undefined if they show neither mark, or both. */
export function sniffDecimalComma(rows: readonly SampleRecord[]): boolean | undefined {
  const cells = rows
    .flatMap((row) => row.cells.slice(0, MAX_COLUMNS))
    .filter((cell) => cell.length < 40 && !IP_ADDRESS.test(cell));
  const [commas, points] = [COMMA, POINT].map((proof) => cells.some((cell) => proof.test(cell)));
  return commas === points ? undefined : commas;
}
