// docs/format-columns.md, "Layout" and "Rows".
import { readForm } from './forms.js';
import { readIntegers } from './integers.js';
import { Bytes, times } from './notation.js';
import { readText } from './text.js';

const everyRow = (page) => times(page.rows, () => true);

function readColumn(layout) {
  const forms = layout.header.list(() => readForm(layout));
  const selector = forms.length > 1 ? layout.declare(everyRow) : undefined;
  const formsOf = (page) =>
    selector === undefined ? times(page.rows, () => forms[0]) : page.stream(selector).map((form) => forms[form]);
  const holding = (kind) =>
    forms.every(({ holds }) => holds === kind) ? everyRow : (page) => formsOf(page).map(({ holds }) => holds === kind);
  const has = (kind) => forms.some(({ holds }) => holds === kind);
  const numbers = has('number') ? layout.declare(holding('number')) : undefined;
  const text = has('text') ? readText(layout, holding('text')) : undefined;
  const cells = (page) => {
    const values = { number: numbers === undefined ? [] : page.stream(numbers), text: text?.(page) };
    return formsOf(page).map(({ holds, spell }, row) => spell(values[holds]?.[row]));
  };
  return { text, cells };
}

/** Returns the number of sections in a page, and a function from those and its row count to each row. */
export function readLayout(header, { dialect, strings, used }, numbered) {
  const presences = [];
  let sectionCount = 0;
  const declare = (presence) => presences.push(presence) - 1;
  const layout = { header, dialect, strings, used, declare, claim: () => sectionCount++ };
  const columns = header.list(() => readColumn(layout));
  const decoders = presences.map(() => readIntegers(layout));

  function spellRows(sections, rows) {
    const streams = [];
    const page = {
      rows,
      section: (index) => new Bytes(sections[index]),
      text: (column) => columns[column].text(page),
      stream(number) {
        if (streams[number] === undefined) {
          const present = presences[number](page);
          streams[number] = decoders[number](page, present).map((value, row) => (present[row] ? value : 0n));
        }
        return streams[number];
      },
    };
    const fields = columns.map((column) => column.cells(page));
    const lineEnds = fields.pop();
    const numbers = numbered ? fields.pop() : [];
    return lineEnds.map((lineEnd, row) => {
      const cells = fields.map((column) => column[row]).filter((cell) => cell !== undefined);
      return { text: cells.join(dialect.delimiter) + lineEnd, number: Number(numbers[row]) };
    });
  }
  return { sectionCount, spellRows };
}
