import { BlockCache } from '../indexes/block-cache.js';
import type { IndexContext, IndexState, WritingContext } from '../indexes/kind.js';
import { Workspace } from '../order/workspace.js';
import { BlockReader } from '../store/block-reader.js';
import type { Editor } from './editor.js';

/** Lets a kind of index write its blocks. The editor's next `publish` makes them part of the table. */
export async function writeIndex(
  { appender, device, options }: Editor,
  context: Omit<IndexContext, 'blocks'>,
  work: (context: WritingContext) => Promise<IndexState>,
): Promise<IndexState> {
  const workspace = new Workspace(options.memory, options.signal);
  const reader = new BlockReader(device, appender.end);
  const write: WritingContext['write'] = (payload) => {
    const place = appender.block('index', payload);
    reader.end = appender.end;
    return place;
  };
  try {
    return await work({ ...context, blocks: new BlockCache(reader), write, workspace });
  } finally {
    workspace.close();
  }
}
