import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { startServer } from '../support/apps.js';
import { test as base } from '../support/fixtures.js';
import { root } from '../support/paths.js';
import { fillIn } from './placeholders.js';
import { ENGINE_INFO, ReleaseDesk } from './release-desk.js';
import { laySnapshot, type Snapshot } from './snapshot.js';
import { expectStillThere } from './still-there.js';

const FIXTURES = path.join(root, 'e2e', 'release', 'fixtures', '0.1.0');

const read = (name: string) => parse(fs.readFileSync(path.join(FIXTURES, `${name}.yml`), 'utf8'));

/** What the release left behind. */
interface Released {
  read(name: string): any;
  /** Puts a stored folder back. */
  lay(name: string, folder: string): Snapshot;
  /** All of a fixture must be in `now`. */
  expectIn(name: string, now: unknown): void;
}

export const test = base.extend<{ today: ReleaseDesk; released: Released }>({
  // Nothing can be downloaded, so what the release installed has to serve.
  async today({ desk }, use) {
    const server = await startServer(({ url }, response) =>
      url === '/info' ? response.end(ENGINE_INFO) : response.writeHead(404).end(),
    );
    await use(new ReleaseDesk(desk, process.env.RELEASE_CHECKOUT ?? root, server.origin));
    await server.close();
  },
  released: ({ today: { values } }, use) =>
    use({
      read: (name) => fillIn(read(name), values),
      lay: (name, folder) => laySnapshot(read(`stored/${name}`), folder, values),
      expectIn: (name, now) => expectStillThere(fillIn(read(name), values), now, name),
    }),
});
