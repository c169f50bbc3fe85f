import type { Key } from '../../query/expression.js';
import type { IndexKind } from '../kind.js';
import { CopyReader, copyWriting } from '../warehouse/column/copy.js';
import { onlyColumn } from '../warehouse/key-shape.js';

class ProjectionReader extends CopyReader {
  /** The values of these rows, as `valueOfPart` gives them. Ascending ids read each block once. */
  values(ids: Float64Array): (Key | null)[] {
    const values = new Array<Key | null>(ids.length);
    for (let row = 0; row < ids.length; row++) values[row] = this.chunkWith(ids[row]).valueOfRow(ids[row]);
    return values;
  }
}

export const projection: IndexKind<ProjectionReader> = {
  checkKey: (table) => void onlyColumn(table, 'projection'),
  open: (context, state) => new ProjectionReader(context, state),
  ...copyWriting(({ key }) => ({
    layout: 'packed',
    codings: key[0][0].type === 'text' ? ['dictionary'] : ['frame', 'dictionary'],
  })),
};
