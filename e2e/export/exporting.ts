import os from 'node:os';
import { expect } from '@playwright/test';
import type { Artifact, Target } from '../../src/packaging/build.js';
import type { Sizes } from '../../src/packaging/sizes.js';
import type { LeftOut } from '../../src/packaging/stage-files.js';
import { startServer } from '../support/apps.js';
import type { Desk } from '../support/desk.js';
import { rigPart } from '../support/rig.js';

let emptyMirror: ReturnType<typeof startServer> | undefined;

/** Variables under which an export finds no downloads of electron-builder's, on any machine. */
export async function exportEnv(): Promise<NodeJS.ProcessEnv> {
  const { origin } = await (emptyMirror ??= startServer((_, response) =>
    response.writeHead(404).end(),
  ));
  return {
    ELECTRON_MIRROR: `${origin}/`,
    ELECTRON_BUILDER_BINARIES_MIRROR: `${origin}/`,
    // The real home, where npm has its registry, and a cache that keeps the AppImage runtime.
    // Exports write to it, so root and a normal user cannot share one.
    HOME: process.env.HOME,
    SHINYDESK_CACHE: await rigPart(`export-cache-of-${os.userInfo().username}`, () => {}),
  };
}

export interface Exported {
  artifacts: Artifact[];
  leftOut: LeftOut[];
  sizes: Sizes[];
  stderr: string;
  pathOf: (target: Target) => string;
}

/** Runs `shinydesk export`, which must succeed. */
export async function exportFolder(
  desk: Desk,
  dir: string,
  out: string,
  targets: Target[],
  env: NodeJS.ProcessEnv = {},
): Promise<Exported> {
  const args = ['export', dir, out, '--json', ...targets.flatMap((target) => ['--target', target])];
  const { code, stdout, stderr } = await desk.cli(args, { ...(await exportEnv()), ...env });
  expect(code, stderr).toBe(0);
  const { artifacts, leftOut, sizes } = JSON.parse(stdout) as Exported;
  const pathOf = (target: Target) => artifacts.find((each) => each.target === target)!.path;
  return { artifacts, leftOut, sizes, stderr, pathOf };
}
