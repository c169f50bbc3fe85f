import { expect, test, vi } from 'vitest';
import { open } from '../../dist/index.js';
import { extracted } from '../support/files.js';
import { blocksOf, flipped, pagesOf, repaired, rowsOf, unlessRefused, without } from './specimens.js';

vi.setConfig({ testTimeout: 900_000 });

/** A repair takes many times as long as a read, so it is tried at every byte only on request. */
function placesToRepair(file) {
  if (process.env.FRC_EVERY_BYTE) return [...file.keys()];
  const inBlocks = blocksOf(file).flatMap(({ offset, length }) => [
    offset,
    offset + 1,
    offset + (length >> 1),
    offset + length - 1,
  ]);
  return [0, 8, 16, 39, ...inBlocks, file.length - 12, file.length - 1];
}

/** `states` are the file after each commit. `where` is a filter that its indexes, if any, serve. */
export async function testEveryByte(states, where = "city = 'città b'") {
  const file = states.at(-1);
  const history = await Promise.all(states.map((state) => rowsOf(state)));
  const sound = await open(file);
  const [rows, text, matches] = [history.at(-1), await extracted(sound), await rowsOf(sound, { where })];
  const indexes = (await sound.indexes()).map(({ name }) => name);
  const pages = await pagesOf(file);
  const stored = await rowsOf(sound, { pages: { start: 0 } });
  const pageAt = (at) => pages.find(({ offset, bytes }) => at >= offset && at < offset + bytes);

  test('a flip in any byte is noticed, and every read gives right data or a clear error', async () => {
    for (let at = 0; at < file.length; at++) {
      const table = await unlessRefused(() => open(flipped(file, at)));
      const hit = pageAt(at);
      if (table === undefined && !hit) continue;
      const { problems } = await table.verify();
      expect(problems, `byte ${at}`).not.toEqual([]);
      const reads = [await unlessRefused(() => extracted(table)), await unlessRefused(() => rowsOf(table, { where }))];
      if (problems.every((problem) => problem.includes('harmless'))) expect(reads).not.toContain(undefined);
      expect([reads[0] ?? text, reads[1] ?? matches], `byte ${at}`).toEqual([text, matches]);
      if (!hit) continue;
      expect(problems).toEqual([expect.stringMatching(`^page ${hit.page} \\(rows? ${hit.firstRow}\\b`)]);
      for (const { page, firstRow } of pages.filter((other) => other !== hit))
        expect(table.getSync(page, 0)).toEqual(JSON.parse(stored[firstRow]));
    }
  });

  test('a repair after a flip in any byte loses at most the page that it is in, and says so', async () => {
    for (const at of placesToRepair(file)) {
      const [result, hit] = [await repaired(flipped(file, at)), pageAt(at)];
      expect(result.damage, `byte ${at}`).toSatisfy(([{ offset, bytes }]) => offset <= at && at < offset + bytes);
      expect(result, `byte ${at}`).toMatchObject({ complete: !hit, indexes, lost: { changes: false } });
      if (!hit) {
        expect(await extracted(await open(result.file)), `byte ${at}`).toEqual(text);
        continue;
      }
      const storedRows = { start: hit.firstRow, end: hit.firstRow + hit.rows };
      expect(result.lost.pages).toMatchObject([{ start: hit.page, end: hit.page + 1, storedRows }]);
      expect(result.rows).toBe(rows.length - hit.rows);
      expect(await rowsOf(result.file), `byte ${at}`).toEqual(without(rows, result.lost.rows));
    }
  });

  test('a file cut at any length says so', async () => {
    for (let length = 1; length < file.length; length++)
      await expect(open(file.subarray(0, length)), `${length} bytes`).rejects.toMatchObject({
        name: 'FrcError',
        kind: 'truncated',
      });
  });

  test('a repair after a cut at any length saves right rows and lists the rest', async () => {
    const [description] = blocksOf(file);
    const firstPages = await pagesOf(states[0]);
    for (const length of placesToRepair(file).slice(1)) {
      const result = await unlessRefused(() => repaired(file.subarray(0, length)));
      expect(result === undefined, `${length} bytes`).toBe(length < description.offset + description.length);
      if (result === undefined) continue;
      const saved = await rowsOf(result.file);
      if (length < states[0].length) {
        const kept = firstPages.filter(({ offset, bytes }) => offset + bytes <= length);
        expect(result.pages, `${length} bytes`).toBe(kept.length);
        expect(saved, `${length} bytes`).toEqual(without(history[0], result.lost.rows));
      } else {
        const whole = states.findLastIndex((state) => state.length <= length);
        expect(history.slice(whole, whole + 2), `${length} bytes`).toContainEqual(saved);
      }
      if (!result.lost.changes) expect(saved, `${length} bytes`).toEqual(without(rows, result.lost.rows));
      if (result.complete) expect([await extracted(await open(result.file)), result.indexes]).toEqual([text, indexes]);
    }
  });
}
