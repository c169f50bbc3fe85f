import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { open } from '../../dist/index.js';
import { extracted, pack } from '../support/files.js';
import { SECRET, serve } from './server.js';
import { hashedTable } from './table.js';

const { text, file } = await hashedTable(6000);

beforeEach(() => vi.stubEnv('FRC_HTTP_RETRIES', '1'));
afterEach(() => vi.unstubAllEnvs());

async function restore(link) {
  const table = await open(link);
  return extracted(table)
    .then(String)
    .finally(() => table.close());
}

/** The error, which may hold no secret anywhere. */
async function failure(work) {
  const error = await work.then(() => undefined).catch((caught) => caught);
  expect(error?.name).toBe('FrcError');
  expect(inspect(error, { depth: 9 })).not.toContain(SECRET);
  return error;
}

const without = (headers, ...names) =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => !names.includes(name)));
const startOf = ({ headers }) => Number(/\d+/.exec(headers['content-range']));

const PASSING = {
  'answered 503': () => ({ status: 503, headers: {}, body: 'busy' }),
  'answered 429': () => ({ status: 429, headers: { 'retry-after': '0' }, body: '' }),
  'connection broke': (_, { request }) => request.socket.destroy() && null,
  'connection broke,': ({ status, headers, body }, { response }) => {
    response.writeHead(status, { ...headers, 'content-length': body.length });
    response.write(body.subarray(0, 100), () => response.destroy());
    return null;
  },
  'too few bytes': ({ body }) => ({ body: body.subarray(1) }),
};

test.each(Object.keys(PASSING))('a fault is tried again, and reported if it stays: %s', async (words) => {
  const met = new Set();
  const once = (answer, context) => {
    const { range } = context.request.headers;
    return met.has(range) ? {} : met.add(range) && PASSING[words](answer, context);
  };
  const server = await serve({ 't.frpage': file }, { fault: once });
  expect((await restore(server.link())) === text).toBe(true);
  const broken = await serve({ 't.frpage': file }, { fault: PASSING[words] });
  const { kind, message } = await failure(open(broken.link()));
  expect([kind, message]).toEqual(['io', expect.stringContaining(words)]);
  expect(message).toMatch(/^http:\/\/127.0.0.1:\d+\/t.frpage: .*, on the last of 2 tries$/);
  expect(broken.requests.length).toBe(2);
});

test.each([
  ['gave no answer in 3 s', () => null],
  ['stalled for 3 s', ({ status, headers }, { response }) => response.writeHead(status, headers).write('x') && null],
])('a silent server times out: %s', async (words, fault) => {
  vi.stubEnv('FRC_HTTP_TIMEOUT', '3');
  const server = await serve({ 't.frpage': file }, { fault });
  expect((await failure(open(server.link()))).message).toContain(`${words}, on the last of 2 tries`);
});

test.each([
  ['ignores range requests', () => ({ status: 200, headers: {}, body: file })],
  [
    'compresses the file',
    ({ headers, body }) => ({ headers: { ...headers, 'content-encoding': 'gzip' }, body: gzipSync(body) }),
  ],
  ['another range', ({ headers }) => ({ headers: { ...headers, 'content-range': `bytes 1-9/${file.length}` } })],
  ['another range', ({ body }) => ({ body: Buffer.concat([body, body]) })],
  ['does not say which range', ({ headers }) => ({ headers: without(headers, 'content-range') })],
  ['answered 403 Forbidden; the link may have expired', () => ({ status: 403, headers: {}, body: SECRET })],
  ['answered 404 Not Found', () => ({ status: 404, headers: {}, body: '' })],
  ['redirects to an address that is not http', () => ({ status: 302, headers: { location: `file:///${SECRET}` } })],
  ['not a .frpage file', () => ({ status: 200, headers: {}, body: '<html>Sign in</html>' })],
  ['it is empty', () => ({ status: 416, headers: {}, body: '' })],
])('a lasting fault is reported at once: %s', async (words, fault) => {
  const server = await serve({ 't.frpage': file }, { fault });
  expect((await failure(open(server.link()))).message).toContain(words);
  expect(server.requests.length).toBe(1);
});

test('a small file may come whole, and a range in shorter pieces', async () => {
  const tiny = (await pack('a,b\n1,2\n')).file;
  expect(await restore((await serve({ t: tiny }, { fault: () => ({ status: 200, headers: {} }) })).link())).toBe(
    'a,b\n1,2\n',
  );
  const capped = (answer) => {
    const [start, body] = [startOf(answer), answer.body.subarray(0, 30_000)];
    return { body, headers: { 'content-range': `bytes ${start}-${start + body.length - 1}/${file.length}` } };
  };
  expect((await restore((await serve({ t: file }, { fault: capped })).link())) === text).toBe(true);
});

const ignoreCondition = (request) => delete request.headers['if-match'];

test.each([
  ['honours If-Match', {}],
  ['ignores If-Match', { before: ignoreCondition }],
  ['has weak tags', { fault: ({ headers }) => ({ headers: { ...headers, etag: `W/${headers.etag}` } }) }],
  [
    'has only dates',
    { fault: ({ headers }) => ({ headers: { ...without(headers, 'etag'), 'last-modified': headers.etag } }) },
  ],
])('a file that is replaced by one as long is an error, where the server %s', async (_, behaviour) => {
  const server = await serve({ 't.frpage': file }, behaviour);
  const table = await open(server.link());
  server.files['t.frpage'] = Buffer.concat([Buffer.from('?'), file.subarray(1)]);
  expect((await failure(extracted(table))).message).toContain('the file changed on the server');
  server.files['t.frpage'] = file;
  expect(String(await extracted(table)) === text).toBe(true);
  await table.close();
});

test('with no tag or date there is a notice, and a new length still shows', async () => {
  const server = await serve({ t: file }, { fault: ({ headers }) => ({ headers: without(headers, 'etag') }) });
  const table = await open(server.link());
  expect(table.notices).toEqual([expect.stringContaining('no ETag')]);
  server.files.t = Buffer.concat([file, file]);
  expect((await failure(extracted(table))).message).toContain('the file changed on the server');
  await table.close();
});

test('a redirect is followed once, and again when its link expires; a password stays with its server', async () => {
  const expiring = (_, { request, number }) => (number > 1 && request.url.endsWith('=0') ? { status: 403 } : {});
  const store = await serve({ t: file }, { fault: expiring });
  const redirect = (_, { number }) => ({ status: 302, headers: { location: `${store.origin}/t?turn=${number}` } });
  const front = await serve({}, { fault: redirect });
  expect((await restore(front.link('t').replace('//', `//ann:${SECRET}@`))) === text).toBe(true);
  expect(store.requests.slice(0, 2).map(({ url }) => url)).toEqual(['/t?turn=0', '/t?turn=0']);
  expect(front.requests[1].headers.authorization).toBe(`Basic ${btoa(`ann:${SECRET}`)}`);
  expect(store.requests.filter(({ headers }) => headers.authorization)).toEqual([]);
});

test('a loop of redirects and a malformed address are refused without their secrets', async () => {
  const server = await serve({}, { fault: (_, { request }) => ({ status: 307, headers: { location: request.url } }) });
  const login = server.link('t').replace('//', `//ann:${SECRET}@`);
  expect((await failure(open(login))).message).toBe(`${server.origin}/t: the server redirects more than 10 times`);
  expect((await failure(open(`http://ann:a/${SECRET}@[/t?${SECRET}`))).message).toContain('not a valid address');
  expect((await failure(open(login.replace('@', '%@')))).message).toContain('must be written %25');
});
