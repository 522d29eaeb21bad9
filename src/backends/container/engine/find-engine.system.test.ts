import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Podman } from '../../../../e2e/container/podman.js';
import { descendantsOf } from '../../../../e2e/support/processes.js';
import { tempFolder, testContext } from '../../../../e2e/support/unit.js';
import { titleOf } from '../../../shared/failure.js';
import type { EngineName } from './candidates.js';
import { describeEngine } from './describe.js';

function report(env: NodeJS.ProcessEnv, wanted: EngineName | null = null) {
  const absent = `unix://${tempFolder()}/engine.sock`;
  const bare = { HOME: tempFolder(), PATH: process.env.PATH, SHINYDESK_ENGINE_HOSTS: absent };
  return describeEngine(testContext({ env: { ...bare, ...env } }).context, wanted);
}

test('a Podman that cannot start is reported with its own words', async () => {
  const CONTAINERS_CONF = path.join(tempFolder({ 'bad.conf': '[[[' }), 'bad.conf');
  const found = await report({ CONTAINERS_CONF });
  expect(found).toMatchObject({ failure: { log: expect.stringContaining('bad.conf') } });
  expect(found.ok || titleOf(found.failure)).toBe('Podman is installed, but it is not running.');
});

test(
  'the first that answers is taken; with none, a Podman service is started and ended',
  { timeout: 900_000 },
  async () => {
    const podman = await Podman.open();
    onTestFinished(() => podman.close());
    const address = `unix://${podman.socket}`;
    const env = { ...podman.env, SHINYDESK_ENGINE_HOSTS: `${address}.absent,${address}` };
    expect(await report(env)).toMatchObject({ ok: true, name: 'Podman', address });

    await podman.killService();
    expect(await report(env, 'docker')).toMatchObject({ failure: { kind: 'engine-not-running' } });
    expect(await report(env)).toMatchObject({
      ok: true,
      address: 'a service that starts with the app',
    });
    expect(descendantsOf(process.pid)).toEqual([]);
  },
);
