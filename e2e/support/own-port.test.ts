import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import type { StartContext } from '../../src/backends/backend.js';
import { choosePort } from '../../src/backends/port.js';
import { manifestWith } from '../export/manifests.js';
import { rememberPort, reservePort } from './own-port.js';
import { testContext } from './unit.js';

test("an app asks for 3838, or for its desk's port, which no other desk has", async () => {
  const [own, other] = [await reservePort(), await reservePort()];
  for (const { release } of [own, other]) onTestFinished(release);
  expect(own.port).not.toBe(other.port);
  const manifest = await manifestWith();
  const [plain, onDesk] = [1, 2].map(
    () => ({ ...testContext().context, manifest }) as StartContext,
  );

  // Whether it gets that port is up to the machine.
  await choosePort('demo', plain);
  const stored = fs.readFileSync(path.join(plain.folders.userData, 'ports.json'), 'utf8');
  expect(JSON.parse(stored).value.demo.port).toBe(3838);

  for (const { port } of [own, other]) rememberPort(port, onDesk.folders.userData, manifest.config);
  expect(await choosePort('demo', onDesk)).toBe(own.port);
});
