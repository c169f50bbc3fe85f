import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { PAGES, ROOT, readPage } from './pages.js';

const proseOf = (page) => readPage(page).replace(/^```.*?^```$/gms, '');

function anchorsOf(page) {
  const headings = [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\w -]/g, '').replaceAll(' ', '-'));
}

function leadsSomewhere(page, link) {
  const [file, anchor] = link.split('#');
  const target = file ? posix.join(posix.dirname(page), file) : page;
  return existsSync(new URL(target, ROOT)) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

test.each(PAGES)('the links in %s lead to files and headings that exist', (page) => {
  const links = [...proseOf(page).matchAll(/\]\((?!https?:)([^)\s]+)\)/g)].map(([, link]) => link);
  expect(links.filter((link) => !leadsSomewhere(page, link))).toEqual([]);
});
