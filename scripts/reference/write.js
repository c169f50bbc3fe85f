import { writeFileSync } from 'node:fs';
import { REFERENCE, referencePage } from './page.js';

writeFileSync(REFERENCE, await referencePage());
