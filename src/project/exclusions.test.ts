import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { tempFolder } from '../../e2e/support/unit.js';
import { EXPORT_MARKER, walkShipped } from './exclusions.js';

const KEY = '-----BEGIN PRIVATE KEY-----\nabc\n-----END PRIVATE KEY-----\n';
const withNames = (names: string[]) =>
  tempFolder(Object.fromEntries(names.map((name) => [name, 'x'])));

/** Each file with "kept", and each thing that is left out with its reason. */
function fates(root: string, exclude: string[] = []): Record<string, string> {
  const entries = [...walkShipped(root, { root, exclude })].filter(({ kind }) => kind !== 'folder');
  return Object.fromEntries(
    entries.map((entry) => [entry.path, entry.kind === 'left-out' ? entry.reason : 'kept']),
  );
}

test.each([
  [
    'secret',
    [
      '.env',
      '.env.production',
      'a/prod.env',
      '.Renviron',
      'a/.renviron',
      '.httr-oauth',
      '.netrc',
      'id_rsa',
      'server.key',
      'server.pem',
      'sign.PFX',
      'credentials.json',
      'db_credentials.yml',
      'client_secret_1.json',
      'service-account.json',
      'a/secrets.toml',
    ],
  ],
  ['development', ['.idea', 'a/.vscode', '.vs', '.app.R.swp', 'my.code-workspace']],
  [
    'kept',
    [
      'app.R',
      '.env.example',
      'environment.yml',
      'id_rsa.pub',
      'keys.csv',
      'credentials.R',
      'renv.lock',
      'renv/activate.R',
      'library/a.R',
      'www/node_modules/a.js',
      '.gitignore',
      'a.key/data.csv',
    ],
  ],
])('names that are %s', (fate, names) => {
  expect(fates(withNames(names))).toEqual(Object.fromEntries(names.map((name) => [name, fate])));
});

test('a private key is known by its content, and a public certificate is kept', () => {
  const certificate = '-----BEGIN CERTIFICATE-----\nabc\n';
  const files = {
    'project-1234.json': JSON.stringify({ private_key: KEY }),
    deploy: KEY,
    'both.pem': certificate + KEY,
    'ca.pem': certificate,
  };
  expect(fates(tempFolder(files))).toEqual({
    'project-1234.json': 'secret',
    deploy: 'secret',
    'both.pem': 'secret',
    'ca.pem': 'kept',
  });
});

test('development folders and earlier exports are listed once', () => {
  const root = withNames([
    '.git/HEAD',
    'a/.venv/x',
    'env/pyvenv.cfg',
    'a/renv/library/x',
    'rsconnect/x',
    `out/${EXPORT_MARKER}`,
  ]);
  const development = ['.git', 'a/.venv', 'env', 'a/renv/library', 'rsconnect'];
  expect(fates(root)).toEqual({
    ...Object.fromEntries(development.map((name) => [name, 'development'])),
    out: 'earlier-export',
  });
});

test('app.exclude reads like .gitignore, and "!" keeps a file', () => {
  const root = withNames([
    'a.log',
    'x/b.log',
    'x/keep.log',
    'raw/a',
    'x/raw/a',
    'data/big/a',
    'notes (old).md',
    'map.key',
  ]);
  const exclude = ['*.log', '!keep.log', '/raw/', 'data\\big', 'notes (old).md', '!map.key'];
  expect(fates(root, exclude)).toEqual({
    'a.log': 'excluded',
    'x/b.log': 'excluded',
    'x/keep.log': 'kept',
    raw: 'excluded',
    'x/raw/a': 'kept',
    'data/big': 'excluded',
    'notes (old).md': 'excluded',
    'map.key': 'kept',
  });
});

describe.skipIf(process.platform === 'win32')('links', () => {
  test('only those that lead to something shipped are followed', () => {
    const outside = withNames(['passwords.txt']);
    const root = withNames(['data/a.csv', '.env', '.git/config', 'p/a', 'q/a']);
    const links = {
      'same.csv': 'data/a.csv',
      also: 'data',
      away: outside,
      up: '..',
      'plain.txt': '.env',
      settings: '.git/config',
      gone: 'nothing',
      'data/loop': '..',
      'p/q': '../q',
      'q/p': '../p',
    };
    for (const [name, target] of Object.entries(links))
      fs.symlinkSync(target, path.join(root, name));
    expect(fates(root)).toMatchObject({
      'same.csv': 'kept',
      'also/a.csv': 'kept',
      away: 'outside-link',
      up: 'outside-link',
      'plain.txt': 'secret',
      settings: 'development',
      gone: 'broken-link',
      'data/loop': 'broken-link',
      'p/q/p': 'broken-link',
    });
  });
});
