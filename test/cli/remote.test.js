import { once } from 'node:events';
import { text as textOf } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { SECRET, serve } from '../remote/server.js';
import { pack } from '../support/files.js';
import { SMALL, workspace } from './workspace.js';

const { file } = await pack(SMALL);

/** The server is on this thread, which must not wait for the command. */
async function run(space, command) {
  const child = space.start(command);
  const [out, err, [status]] = await Promise.all([textOf(child.stdout), textOf(child.stderr), once(child, 'close')]);
  expect(out + err).not.toContain(SECRET);
  return { status, out, err };
}

test.each([
  ['get --row 1', '2,Bob,\n'],
  ['extract --columns name --where id=3', 'name\nCy\n'],
  ['info', '/my%20t.frpage\n  table  3 rows'],
  ['verify --json', '/my%20t.frpage","ok":true'],
  ['estimate --index', '/my%20t.frpage: '],
  ['repair --json -o r.frpage', '/my%20t.frpage",'],
  ['index list --json', '{"indexes":[]}'],
])('%s takes a link', async (command, output) => {
  const server = await serve({ 'my t.frpage': file });
  const { status, out } = await run(workspace(), `${command} ${server.link()}`);
  expect([status, out]).toEqual([0, expect.stringContaining(output)]);
});

test.each(['LINK', 'get t.frpage --row LINK', 'info --from=LINK', 'info t=LINK'])(
  'a link in the wrong place is quoted without its secrets: %s',
  async (command) => {
    const server = await serve({ 't.frpage': file });
    const { err } = await run(workspace(), command.replace('LINK', server.link().replace('//', `//ann:${SECRET}@`)));
    expect(err).toContain(`${server.origin}/t.frpage`);
  },
);

test('query names a table after its link', async () => {
  const server = await serve({ 't.frpage': file });
  expect((await run(workspace(), ['query', 'select sum(id) as n from t', server.link()])).out).toBe('n\n6\n');
});

test('decompress names its output after the link, in the current folder', async () => {
  const [space, server] = [workspace(), await serve({ '../my t.frpage': file })];
  const { out } = await run(space, `decompress --json ${server.link()}`);
  expect(JSON.parse(out)).toEqual({ input: server.link().split('?')[0], output: '.._my t.csv', bytes: SMALL.length });
  expect(space.read('.._my t.csv')).toBe(SMALL);
  expect((await run(space, `decompress ${server.link()} ${server.link()}`)).err).toContain('would both be written');
});

test.each([
  ['index create --key id LINK', 'only a local file can be changed'],
  ['compress LINK', 'this needs a local file'],
  ['compress LINK -o t.frpage', 'this needs a local file'],
  ['estimate LINK', 'this needs a local file'],
  ['compress t.csv -o LINK', 'this needs a local file'],
  ['compress t.csv --part-size 1M -o LINK', 'this needs a local file'],
  ['verify --json LINK', 'answered 404'],
  [`info s3://bucket/t.frpage?${SECRET}`, 's3://bucket/t.frpage: frc reads only http and https'],
])('%s is refused', async (command, words) => {
  const [space, server] = [workspace({ 't.csv': SMALL }), await serve({})];
  const { status, err } = await run(space, command.replace('LINK', server.link('t.frpage')));
  expect([status, err, space.list()]).toEqual([1, expect.stringContaining(words), ['t.csv']]);
});

test('Ctrl-C ends a command that waits on a server', async () => {
  const server = await serve({ t: file }, { fault: () => child.kill('SIGINT') && null });
  const child = workspace().start(`extract ${server.link()}`);
  expect(await once(child, 'close')).toEqual([null, 'SIGINT']);
  expect(server.requests.length).toBe(1);
});
