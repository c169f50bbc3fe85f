import type { Facts } from './facts.js';
import type { Survey } from './survey.js';

export function listNotices({ remains, listing }: Survey, facts: Facts, size: number): string[] {
  const { committed } = remains.found;
  const { root, staleCatalog, behind } = listing;
  const notices: [applies: unknown, words: string][] = [
    [
      behind,
      'its last changes may be lost, wholly or in part: deleted rows may be back, and others may have older values',
    ],
    [
      staleCatalog,
      'its last list of indexes is lost: any that was created last is missing, and any that was dropped last is back',
    ],
    [committed && committed < size, 'the bytes after its last commit are left out: they were never committed'],
    [
      committed === undefined && (listing.changed || remains.all('root').length > 1),
      'its head is gone, so nothing shows that its last change was committed; that change is kept',
    ],
    [!root && facts.guessed && facts.order.numbered, 'its key is lost; the rows still come back in their first order'],
    [
      facts.guessed &&
        remains.found.parts
          .slice(0, -1)
          .some((part) => part.kind === 'damage' && (part.was ?? 'outline') === 'outline'),
      'its root is gone, and perhaps its outline: declared types may be lost, and the text may restore as UTF-8',
    ],
  ];
  return notices.filter(([applies]) => applies).map(([, words]) => words);
}
