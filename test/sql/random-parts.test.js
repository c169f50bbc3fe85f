import { agreeOnRandomQueries } from './agreement.js';

// Past 32 parts, a table is scanned in waves.
agreeOnRandomQueries(
  [
    { parts: 3, sorted: true },
    { parts: 35, level: 'fast' },
  ],
  2,
);
