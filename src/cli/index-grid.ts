import type { IndexInfo } from '../index-types.js';
import { printable } from '../printable.js';
import { grid } from './grid.js';
import type { Palette } from './palette.js';
import { formatCount } from './quantities.js';

export function indexGrid(indexes: readonly IndexInfo[], palette: Palette): string[] {
  const keyWords = ({ key, references, setAside }: IndexInfo): string =>
    key.join(', ') +
    (references ? ` → ${references.file}:${references.column}` : '') +
    (setAside ? ' (set aside)' : '');
  return grid(
    [{ title: 'index' }, { title: 'kind', paint: palette.dim }, { title: 'bytes', alignRight: true }, { title: 'key' }],
    indexes.map((index) => [printable(index.name), index.kind, formatCount(index.bytes), printable(keyWords(index))]),
    palette,
  );
}
