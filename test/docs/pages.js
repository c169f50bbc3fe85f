import { readdirSync, readFileSync } from 'node:fs';

export const ROOT = new URL('../../', import.meta.url);
export const PAGES = [
  'README.md',
  ...readdirSync(new URL('docs', ROOT))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const readPage = (page) => readFileSync(new URL(page, ROOT), 'utf8');

export function examplesIn(page, language) {
  const fence = new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, 'gms');
  return [...readPage(page).matchAll(fence)].map(([, code]) => code);
}

export const pagesWith = (language) => PAGES.filter((page) => examplesIn(page, language).length > 0);
