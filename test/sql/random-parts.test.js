import { agreeOnRandomQueries } from './agreement.js';

agreeOnRandomQueries(
  [
    { parts: 3, sorted: true },
    { parts: 35, level: 'fast' },
    { changed: true, indexed: true },
  ],
  2,
);
