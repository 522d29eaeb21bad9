// What a release prints. The capture and the tests both read it through these functions.
import fs from 'node:fs';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { rApp } from '../support/apps.js';
import { faultyApp, loneApp, suite } from './projects.js';
import type { ReleaseDesk } from './release-desk.js';

/** Each of these needs nothing but an empty desk. */
export const PRINTED: Record<string, (release: ReleaseDesk) => Promise<unknown>> = {
  flags: (release) => usageOf(release, []),

  async check(release) {
    const { desk, server } = release;
    const [lone, several, faulty] = await Promise.all([
      release.json('check', desk.writeApp(loneApp, 'lone app')),
      release.json('check', desk.writeApp(suite('1.0.0', server), 'field work')),
      release.json('check', desk.writeApp(faultyApp, 'faulty')),
    ]);
    // The first has the default of each key already.
    return { lone, several: withoutConfig(several), faulty: withoutConfig(faulty) };
  },

  async failures(release) {
    const faulty = release.desk.writeApp(faultyApp, 'faulty');
    const stopping = release.desk.writeApp(rApp({ setup: 'stop("on purpose")' }), 'stopping');
    const [verifyRefused, verifyFailed, exportRefused, usage] = await Promise.all([
      release.json('verify', faulty),
      release.json('verify', stopping),
      release.json('export', faulty, 'out'),
      release.cli(['check', '--no-such-flag']),
    ]);
    return { verifyRefused, verifyFailed, exportRefused, wrongUsage: usage.code };
  },

  async doctor(release) {
    const { code, json } = await release.json('doctor');
    // What is found depends on the machine, so only the names and the types are kept.
    const checks = json.checks.map(({ name, ok, detail, remedy }: Record<string, unknown>) => ({
      name,
      ok: typeof ok,
      detail: typeof detail,
      isPresentOrHasRemedy: ok === true || typeof remedy === 'string',
    }));
    return { code, checks };
  },

  api(release) {
    release.desk.writeApp(faultyApp, 'faulty');
    return release.api(`(async () => {
      const briefly = ({ config, ...rest }) => ({ ...rest, config: { window: config.window } });
      return {
        exports: Object.fromEntries(Object.entries(api).map(([name, it]) => [name, typeof it])),
        check: briefly(await api.check('faulty')),
        readConfig: briefly(api.readConfig('faulty')),
        exportApp: await api.exportApp('faulty', 'out').catch(({ message }) => ({ message })),
      };
    })()`);
  },
};

const withoutConfig = ({ code, json }: { code: number | null; json: object }) => ({
  code,
  json: { ...json, config: undefined },
});

/** A command's flags, their choices, and the commands below it, as `--help` lists them. */
async function usageOf(release: ReleaseDesk, command: string[]): Promise<object> {
  const help = (await release.cli([...command, '--help'])).stdout.replaceAll(/\n {3,}/g, ' ');
  const flags = [...help.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( <)?(.*)/gm)].map(
    ([, short, long, value, rest]) => {
      const choices = /choices:((?: "[^"]+",?)+)/.exec(rest)?.[1].match(/[\w.-]+/g);
      return [long, { short, takesValue: value !== undefined, choices }];
    },
  );
  const names = help.split('\nCommands:')[1]?.match(/(?<=^ {2})(?!help\b)\w+/gm) ?? [];
  const below = names.map(async (name) => [name, await usageOf(release, [...command, name])]);
  return {
    requiredArguments: help.split('\n')[0].split('<').length - 1,
    ...Object.fromEntries([...flags, ...(await Promise.all(below))]),
  };
}

/** The lines of `cache list`, without the sizes, which depend on the length of paths. */
export async function cacheList(release: ReleaseDesk): Promise<string[]> {
  const { stdout } = await release.cli(['cache', 'list']);
  return stdout
    .trimEnd()
    .split('\n')
    .map((line) => line.replace(/^ *[\d.]+ \w+ {2}/, 'SIZE  '));
}

export const bridgeCalls = (page: Page) =>
  page.evaluate(async () => {
    const { desktop } = window as any;
    const calls = Object.entries(desktop).map(([name, call]) => [name, typeof call]);
    return { calls: Object.fromEntries(calls), notifyGives: typeof (await desktop.notify('Done')) };
  });

/** The manifest inside an exported program's archive. */
export function shippedManifest(program: string): any {
  const archive = fs.readFileSync(path.join(path.dirname(program), 'resources', 'app.asar'));
  const { files } = JSON.parse(archive.toString('utf8', 16, 16 + archive.readUInt32LE(12)));
  const { offset, size } = files['manifest.json'];
  const start = 8 + archive.readUInt32LE(4) + Number(offset);
  return JSON.parse(archive.toString('utf8', start, start + size));
}
