import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ROOT, readPage } from './pages.js';

test('the architecture page names everything at the top of src/', () => {
  const page = readPage('docs/architecture.md');
  const names = readdirSync(new URL('src', ROOT)).map((name) => name.replace(/^\w+(?=-types\.ts$)/, '*'));
  const isNamed = (name) => [`\`${name}\``, `\`${name}/\``, `\`src/${name}\``].some((words) => page.includes(words));
  expect(names.filter((name) => !isNamed(name))).toEqual([]);
});
