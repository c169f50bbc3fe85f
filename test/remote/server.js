// A file server on loopback, in the process of the test, that misbehaves on request.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

export const SECRET = 'hunter2';

const tags = new WeakMap();

function answerTo(request, body) {
  if (body === undefined) return { status: 404, headers: {}, body: '' };
  if (!tags.has(body)) tags.set(body, `"${randomUUID()}"`);
  const etag = tags.get(body);
  if ((request.headers['if-match'] ?? etag) !== etag) return { status: 412, headers: {}, body: '' };
  const [, first, last] = /^bytes=(\d+)-(\d+)$/.exec(request.headers.range).map(Number);
  if (first >= body.length) return { status: 416, headers: {}, body: '' };
  const part = body.subarray(first, last + 1);
  const range = `bytes ${first}-${first + part.length - 1}/${body.length}`;
  return { status: 206, headers: { etag, 'content-range': range }, body: part };
}

/**
 * `files` maps names to bytes. `fault(answer, { request, response, number })` may change the answer, or return
 * `null` to take the response over. `before(request)` may change the request.
 */
export async function serve(files, { fault, before } = {}) {
  const server = { files, fault, requests: [], bytes: 0, mostAtOnce: 0 };
  let atOnce = 0;
  const listener = createServer(async (request, response) => {
    const number =
      server.requests.push({ method: request.method, url: request.url, headers: { ...request.headers } }) - 1;
    server.mostAtOnce = Math.max(server.mostAtOnce, ++atOnce);
    before?.(request);
    const proper = answerTo(request, files[decodeURIComponent(request.url.slice(1).split('?')[0])]);
    const changes = await server.fault?.(proper, { request, response, number });
    atOnce--;
    if (changes === null) return;
    const { status, headers, body } = { ...proper, ...changes };
    server.bytes += body.length;
    response.writeHead(status, headers).end(body);
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void listener.close().closeAllConnections());
  server.origin = `http://127.0.0.1:${listener.address().port}`;
  server.link = (name = Object.keys(files)[0]) => `${server.origin}/${encodeURIComponent(name)}?signature=${SECRET}`;
  return server;
}
