import { LEVELS } from '../support/files.js';
import { agreeOnRandomQueries } from './agreement.js';

agreeOnRandomQueries(
  LEVELS.map((level) => ({ level })),
  0,
);
