export { findTemplates } from './find.js';
export { readTemplates, type TemplateSet, writeTemplates } from './set.js';
export { type SplitStrings, splitByTemplates } from './split.js';
