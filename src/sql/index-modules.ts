// Only files with indexes need these, and importing a module again takes longer than an index lookup.
function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loaded: Promise<T> | undefined;
  return () => {
    loaded ??= load();
    return loaded;
  };
}

export const loadIndexSet = once(() => import('../table/index-set.js'));
export const loadIndexSearch = once(() => import('../table/index-search.js'));
export const loadIndexAnswers = once(() => import('../table/index-answers.js'));
