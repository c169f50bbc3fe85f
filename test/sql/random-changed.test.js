import { agreeOnRandomQueries } from './agreement.js';

agreeOnRandomQueries([{ changed: true, indexed: true }], 3);
