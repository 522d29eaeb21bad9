import { GitHubProvider } from 'electron-updater/out/providers/GitHubProvider.js';
import { expect, test } from 'vitest';
import { semanticVersion } from '../../packaging/versions.js';
import { takesPreReleases } from './pre-releases.js';

const TAGS = ['v1.2.0-beta.1', 'v1.1.0', 'v1.0.0-rc.1'];

/** What GitHub answers, by the end of the address. */
function answer(address: string): string {
  const entries = TAGS.map(
    (tag) => `<entry><title/><content/><link href="/releases/tag/${tag}"/></entry>`,
  );
  if (address.endsWith('.atom')) return `<feed>${entries.join('')}</feed>`;
  if (address.endsWith('/latest')) return JSON.stringify({ tag_name: 'v1.1.0' });
  return `version: ${/download\/v([^/]+)/.exec(address)?.[1]}`;
}

test.each([
  ['1.0-1', '1.1.0'],
  ['1.0.0-rc.1', '1.1.0'],
  ['1.0.0.9000', '1.1.0'],
  ['1.0.0-beta.2', '1.2.0-beta.1'],
])("electron-updater's GitHub provider offers %s the version %s", async (version, offered) => {
  const updater = {
    allowPrerelease: takesPreReleases(version),
    currentVersion: semanticVersion(version),
  };
  const executor = { request: ({ path }: { path: string }) => Promise.resolve(answer(path)) };
  const provider = new GitHubProvider({ provider: 'github', owner: 'lab', repo: 'demo' }, updater, {
    executor,
    platform: 'win32',
  });
  expect((await provider.getLatestVersion()).version).toBe(offered);
});
