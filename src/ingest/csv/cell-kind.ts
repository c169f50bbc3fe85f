/** A rough kind, enough to tell names from values. A `code` is text rich in digits, as an id or an address is. */
export type CellKind = 'empty' | 'null' | 'number' | 'date' | 'boolean' | 'code' | 'text';

const MONTH = '(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*';
const MAX_VALUE_LENGTH = 80;
const PATTERNS: readonly (readonly [CellKind, RegExp])[] = [
  ['date', /^(\d{1,4}([-/.])\d\d?\2\d{1,4}([ T].*|Z|[-+][\d:]+)?|\d{4}-\d\d|\d\d?:\d\d.*)$/],
  // The bytes are read as Latin-1, so a currency sign is any short run of high bytes.
  [
    'number',
    /^[-+(]?(\$|[\x80-\xff]{1,3})? ?-?[.,]?\d([\d.,']|( |\xc2\xa0|\xe2\x80\xaf)\d{3})*(e[-+]?\d+)?( |\xc2\xa0)?(%|\)|\xe2\x82\xac)?$/i,
  ],
  ['null', /^(na|n\/a|#n\/a|nan|null|none|nil|-?inf|\\n|[-?.]+)$/i],
  ['boolean', /^(true|false)$/i],
  ['date', new RegExp(`^(\\d\\d?[- /]?${MONTH}([-, /]*\\d.*)?|${MONTH}[-. /]+\\d.*)$`, 'i')],
  ['code', /^(\D*\d){4}/],
];

export function cellKind(cell: string): CellKind {
  const value = cell.trim();
  if (value === '') return 'empty';
  if (value.length > MAX_VALUE_LENGTH) return 'text';
  return PATTERNS.find(([, pattern]) => pattern.test(value))?.[0] ?? 'text';
}

export function isTyped(kind: CellKind): boolean {
  return kind === 'number' || kind === 'date' || kind === 'boolean';
}
