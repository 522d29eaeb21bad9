import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import https from 'node:https';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { rRepositoryFiles } from '../runtimes/r-repository.js';
import { rApp } from '../support/apps.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';

linuxOnly();

test("downloads trust the distribution's authorities, and no others", async ({ desk }) => {
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => path.join(desk.folder, name));
  const request =
    'req -x509 -newkey rsa:2048 -nodes -subj /CN=tests -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], {
    stdio: 'ignore',
  });
  const files = rRepositoryFiles([{ name: 'tinytls' }]);
  let requests = 0;
  const server = https.createServer(
    { key: fs.readFileSync(key), cert: fs.readFileSync(cert) },
    ({ url }, response) => {
      requests++;
      const file = files[url!.slice(1)];
      response.writeHead(file ? 200 : 404).end(file);
    },
  );
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const repository = `https://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const dir = desk.writeApp(
    rApp({ setup: 'library(tinytls)', config: `dependencies: {r: {repos: "${repository}"}}` }),
  );

  expect((await desk.cli(['verify', dir])).code).toBe(1);
  expect(requests).toBe(0);
  const trusted = await desk.cli(['verify', dir], { SSL_CERT_FILE: cert });
  expect(trusted.stdout).toMatch(/^ok/);
  server.close();
});
