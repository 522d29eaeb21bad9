import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { tempFolder, testContext } from '../../../../e2e/support/unit.js';
import { titleOf } from '../../../shared/failure.js';
import { engineCandidates, programFolders, type EngineName, type Machine } from './candidates.js';
import { describeEngine, type EngineReport } from './describe.js';
import { dockerContextAddress } from './docker-config.js';
import { endpointOf } from './endpoint.js';
import { traitsOf } from './engine.js';

const machine = (platform: NodeJS.Platform, more: Partial<Machine> = {}): Machine => ({
  platform,
  env: {},
  home: '/home/u',
  uid: 1000,
  ...more,
});

describe('where an engine is looked for', () => {
  test('DOCKER_HOST, then the context, the usual sockets, and Podman', () => {
    const linux = machine('linux', {
      env: { DOCKER_HOST: 'unix:///a' },
      dockerContext: 'unix:///b',
    });
    const all = engineCandidates(linux, null);
    expect(all.slice(0, 3)).toEqual(['unix:///a', 'unix:///b', 'unix:///var/run/docker.sock']);
    expect(all.slice(-2)).toEqual([
      'unix:///run/user/1000/docker.sock',
      'unix:///run/user/1000/podman/podman.sock',
    ]);
    expect(engineCandidates(linux, 'docker')).toEqual(all.slice(0, -1));
    expect(engineCandidates(linux, 'podman')).toEqual(['unix:///a', all.at(-1)]);
  });

  test('on macOS and Windows', () => {
    expect(engineCandidates(machine('darwin', { env: { TMPDIR: '/t/' } }), null)).toEqual(
      expect.arrayContaining([
        'unix:///home/u/.docker/run/docker.sock',
        'unix:///home/u/.colima/default/docker.sock',
        'unix:///t/podman/podman-machine-default-api.sock',
      ]),
    );
    const [first] = engineCandidates(machine('win32'), null);
    expect(endpointOf(first, {})?.socketPath).toBe('//./pipe/docker_engine');
    expect(programFolders(machine('darwin'))).toContain('/opt/homebrew/bin');
    expect(programFolders(machine('win32', { env: { Path: 'C:\\a;.' } }))).toEqual([
      'C:\\a',
      'C:\\Program Files\\Docker\\Docker\\resources\\bin',
      'C:\\Program Files\\RedHat\\Podman',
    ]);
  });

  test('SHINYDESK_ENGINE_HOSTS replaces them all', () => {
    const listing = (SHINYDESK_ENGINE_HOSTS: string) =>
      engineCandidates(
        machine('linux', { env: { DOCKER_HOST: 'unix:///a', SHINYDESK_ENGINE_HOSTS } }),
        null,
      );
    expect(listing('unix:///x, unix:///y')).toEqual(['unix:///x', 'unix:///y']);
    expect(listing('')).toEqual([]);
  });

  test("the Docker context is read from Docker's files", () => {
    const id = createHash('sha256').update('colima').digest('hex');
    const home = tempFolder({
      '.docker/config.json': '\uFEFF{"currentContext": "colima"}',
      [`.docker/contexts/meta/${id}/meta.json`]: '{"Endpoints": {"docker": {"Host": "unix:///c"}}}',
      'broken/config.json': '{',
    });
    expect(dockerContextAddress({}, home)).toBe('unix:///c');
    expect(dockerContextAddress({ DOCKER_CONTEXT: 'default' }, home)).toBeUndefined();
    expect(
      dockerContextAddress({ DOCKER_CONFIG: path.join(home, 'broken') }, home),
    ).toBeUndefined();
  });

  test('only addresses on this computer count', () => {
    expect(endpointOf('localhost:1234', {})).toMatchObject({ host: 'localhost', port: '1234' });
    for (const address of [
      'tcp://engine.invalid:2375',
      'ssh://me@localhost',
      'tcp://127.0.0.1.invalid',
      '::',
    ]) {
      expect(endpointOf(address, {})).toBeUndefined();
    }
  });
});

test("an engine's traits are read from what it says of itself", () => {
  const info = { Architecture: 'aarch64', ServerVersion: '28', KernelVersion: '6.1' };
  const SecurityOptions = ['name=seccomp,profile=builtin', 'name=rootless'];
  expect(traitsOf({ ...info, SecurityOptions }, 'linux', '6.1')).toMatchObject({
    name: 'docker',
    platform: 'linux/arm64',
    isRootless: true,
    isVirtual: false,
    hasSelinux: false,
  });
  const podman = { ...info, BuildahVersion: '1.28', Rootless: true };
  expect(traitsOf(podman, 'linux', '6.1')).toMatchObject({ name: 'podman', isRootless: true });
  expect(traitsOf(info, 'linux', '6.8').isVirtual).toBe(true);
  expect(traitsOf(info, 'darwin', '6.1').isVirtual).toBe(true);
});

describe.runIf(process.platform === 'linux')('finding an engine', { timeout: 900_000 }, () => {
  async function report(env: NodeJS.ProcessEnv, wanted: EngineName | null = null) {
    const absent = `unix://${tempFolder()}/engine.sock`;
    const bare = { HOME: tempFolder(), PATH: tempFolder(), SHINYDESK_ENGINE_HOSTS: absent };
    return titled(await describeEngine(testContext({ env: { ...bare, ...env } }).context, wanted));
  }
  const titled = (found: EngineReport) =>
    found.ok ? found : { ...found, failure: { ...found.failure, title: titleOf(found.failure) } };
  const failing = (kind: string, title: string) => ({ ok: false, failure: { kind, title } });

  test('not installed', async () => {
    expect(await report({})).toMatchObject(
      failing('engine-missing', 'This app needs Docker or Podman, and neither is installed.'),
    );
    expect(await report({ PATH: tempFolder({ docker: '' }) }, 'podman')).toMatchObject(
      failing('named-engine-missing', 'This app needs Podman, which is not installed.'),
    );
  });

  test('not running', async () => {
    expect(await report({ PATH: tempFolder({ docker: '' }) })).toMatchObject(
      failing('engine-not-running', 'Docker is installed, but it is not running.'),
    );
  });

  test('no permission', async () => {
    const socket = path.join(tempFolder(), 'engine.sock');
    const server = net.createServer();
    await once(server.listen(socket), 'listening');
    onTestFinished(() => void server.close());
    fs.chmodSync(socket, 0);
    const { context } = testContext({ env: { SHINYDESK_ENGINE_HOSTS: `unix://${socket}` } });
    // Nothing is forbidden to root.
    const isRoot = process.geteuid!() === 0;
    if (isRoot) process.seteuid!(65_534);
    const outcome = await describeEngine(context).finally(() => isRoot && process.seteuid!(0));
    expect(titled(outcome)).toMatchObject(
      failing('engine-no-permission', 'You do not have permission to use Docker.'),
    );
  });
});
