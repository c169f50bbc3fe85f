// Reads a file from nginx on loopback: node scripts/check-nginx.js
// It needs nginx and openssl, as Debian packages them. The server runs from a temporary folder, and is stopped after.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { copyFileSync, existsSync, readFileSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { compress, open } from '../dist/index.js';
import { withTemporaryFolder } from '../dist/store/temporary-folder.js';

const FRC = fileURLToPath(new URL('../bin/frc.js', import.meta.url));
const lines = Array.from({ length: 60_000 }, (_, id) => `${id},${createHash('sha1').update(`${id}`).digest('hex')}\n`);
const TABLE = `id,hash\n${lines.join('')}`;
const SIGNATURE = createHash('md5').update('/signed/t.frpage key').digest('base64url');

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

const configuration = (folder, plain, secure) => `
daemon off;
master_process off;
pid nginx.pid;
events {}
http {
  log_format ranges '$request_method $status $body_bytes_sent';
  access_log access.log ranges;
  ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`).join(' ')}
  server {
    listen 127.0.0.1:${plain};
    listen 127.0.0.1:${secure} ssl;
    ssl_certificate certificate.pem;
    ssl_certificate_key key.pem;
    root "${folder}";
    log_not_found off;
    location /signed/ {
      alias "${folder}/";
      secure_link $arg_signature;
      secure_link_md5 "$uri key";
      if ($secure_link = "") { return 403; }
    }
    location /moved/ { return 302 /signed/t.frpage?signature=${SIGNATURE}; }
    location /downgraded/ { return 302 http://127.0.0.1:${plain}/t.frpage; }
    location /whole/ { alias "${folder}/"; max_ranges 0; }
    location /gzip/ { alias "${folder}/"; gzip on; gzip_types *; }
    location /dated/ { alias "${folder}/"; etag off; }
    location /closing/ { alias "${folder}/"; keepalive_requests 1; }
  }
}`;

function checkCommands(folder, http, https) {
  const trust = { NODE_EXTRA_CA_CERTS: join(folder, 'certificate.pem') };
  const frc = (args, env = trust) =>
    spawnSync(process.execPath, [FRC, ...args], {
      env: { ...process.env, ...env },
      encoding: 'utf8',
      maxBuffer: 1 << 26,
    });
  const gives = (args, wanted) => {
    const { status, stdout, stderr } = frc(args);
    assert.ok(status === 0 && stdout.includes(wanted), `frc ${args.join(' ')}: ${stderr}`);
  };
  const refuses = (address, words, env) => {
    const { status, stderr } = frc(['info', address], env);
    assert.ok(status === 1 && stderr.includes(words) && !stderr.includes('signature='), stderr);
  };

  gives(['get', `${http}/t.frpage`, '--row', '31000'], lines[31_000]);
  const requests = readFileSync(join(folder, 'access.log'), 'utf8').trim().split('\n');
  const bytes = requests.reduce((sum, line) => sum + Number(line.split(' ')[2]), 0);
  console.log(`one row: ${requests.length} requests, ${bytes} bytes`);
  assert.ok(requests.length <= 8 && bytes < 400_000 && requests.every((line) => line.startsWith('GET 206')));

  gives(['extract', `${http}/t.frpage`, '--where', 'id = 777'], lines[777]);
  gives(['verify', `${https}/signed/t.frpage?signature=${SIGNATURE}`], 'ok, 60,000 rows');
  for (const place of ['moved', 'gzip', 'closing']) gives(['decompress', '-c', `${http}/${place}/t.frpage`], TABLE);
  refuses(`${http}/signed/t.frpage?signature=wrong`, '403 Forbidden');
  refuses(`${http}/whole/t.frpage`, 'ignores range requests');
  refuses(`${http}/missing.frpage`, '404 Not Found');
  refuses(`${https}/t.frpage`, 'certificate is not trusted', { NODE_EXTRA_CA_CERTS: '' });
  refuses(`${https}/downgraded/t.frpage`, 'redirects to an address that is not https');
}

/** nginx makes its ETag of a file's time and length. */
async function checkReplacement(path, address, time) {
  const table = await open(address);
  copyFileSync(path, `${path}.new`);
  utimesSync(`${path}.new`, time, time);
  renameSync(`${path}.new`, path);
  await assert.rejects(buffer(table.extract()), /the file changed on the server/).finally(() => table.close());
}

await withTemporaryFolder(async (folder) => {
  const path = (name) => join(folder, name);
  const [plain, secure] = await freePorts(2);
  await compress(Buffer.from(TABLE), path('t.frpage'));
  const certify = '-x509 -newkey rsa:2048 -nodes -subj /CN=frc -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', `req ${certify} -keyout key.pem -out certificate.pem`.split(' '), {
    cwd: folder,
    stdio: 'pipe',
  });
  writeFileSync(path('nginx.conf'), configuration(folder, plain, secure));
  const env = { PATH: `${process.env.PATH}:/usr/sbin` };
  const nginx = spawn('nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], { env, stdio: 'inherit' });
  try {
    // It writes this file once it listens.
    for (; !existsSync(path('nginx.pid')); await sleep(20)) assert.equal(nginx.exitCode, null, 'nginx did not start');
    const http = `http://127.0.0.1:${plain}`;
    checkCommands(folder, http, `https://127.0.0.1:${secure}`);
    await checkReplacement(path('t.frpage'), `${http}/t.frpage`, 1000);
    await checkReplacement(path('t.frpage'), `${http}/dated/t.frpage`, 2000);
    console.log('nginx: every check passed');
  } finally {
    nginx.kill();
  }
});
