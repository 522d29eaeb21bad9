import type { KeyObject } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { decodeText } from '../../config/decode-text.js';
import type { Manifest } from '../../config/manifest.js';
import type { Problem } from '../../config/problem.js';
import { readTextFile } from '../../config/text-file.js';
import { walkShipped } from '../../project/exclusions.js';
import { attempt } from '../../system/failure.js';
import { isFile } from '../../system/files.js';
import { unique } from '../../system/lists.js';
import type { TaskContext } from '../../system/task-context.js';
import {
  mayHoldPrivateKey,
  privateKeyOf,
  privateKeysIn,
  publicHalfOf,
} from '../../system/update-keys.js';
import type { Build } from '../build.js';
import { updatesItself } from '../update-feed.js';

export const KEY_VARIABLE = 'SHINYDESK_UPDATE_KEY';

const HOW_TO_GIVE = `Give its file with --update-key, or its text or its path in ${KEY_VARIABLE}.`;
const SEARCHED_BYTES = 64 * 1024;

/** The private keys that sign these builds' feeds. It throws what would make apps refuse them. */
export function feedKeys(
  manifest: Manifest,
  builds: Build[],
  files: string[],
  { env, log }: TaskContext,
): KeyObject[] {
  const lines = unique([...files.flatMap(keysInFile), ...keysInVariable(env[KEY_VARIABLE])]);
  if (lines.length > 0) refuseShipping(lines, manifest);
  const { enabled, public_key: trusted } = manifest.config.updates;
  const hasFeed = builds.some(({ targets, platform }) =>
    targets.some((target) => updatesItself(target, platform)),
  );
  if (!enabled || !hasFeed) return [];

  const keys = lines.map(privateKeyOf);
  const given = keys.map(publicHalfOf);
  if (trusted.length === 0) {
    const advice = `Set updates.public_key to ${given.join(' or ')}.`;
    if (keys.length > 0) log.warn(`The feed is signed, but this app will not check. ${advice}`);
    return keys;
  }
  if (given.some((key) => trusted.includes(key))) return keys;
  const cause =
    keys.length === 0
      ? 'updates.public_key is set, but no private key was given'
      : `The private key belongs to ${given.join(' and ')}, which is not in updates.public_key`;
  throw new Error(
    `${cause}, so the app would refuse its own updates. The key that it needs is the one that "shinydesk keygen" wrote for it. ${HOW_TO_GIVE}`,
  );
}

function keysInFile(file: string): string[] {
  if (mayHoldPrivateKey(file)) {
    throw new Error(`--update-key takes a file. Put a key's text into ${KEY_VARIABLE}.`);
  }
  const problems: Problem[] = [];
  const text = readTextFile(file, problems);
  if (text === undefined) throw new Error(`${file}: ${problems[0]?.message}`);
  return atLeastOne(text, file);
}

/** Its value is never printed, as it may be a key that was cut short. */
function keysInVariable(value = ''): string[] {
  if (!value.trim()) return [];
  if (isFile(value.trim())) return keysInFile(value.trim());
  return atLeastOne(value, `${KEY_VARIABLE} names no file, and`);
}

function atLeastOne(text: string, subject: string): string[] {
  const lines = privateKeysIn(text);
  if (lines.length > 0) return lines;
  throw new Error(
    `${subject} holds no Ed25519 private key without a passphrase. Give the whole file that "shinydesk keygen" wrote, and not the public key that it printed.`,
  );
}

/** The usual names of keys are left out anyway. This finds a copy, or a key in the config. */
function refuseShipping(lines: string[], { root, config }: Manifest): void {
  for (const entry of walkShipped(root, { root, exclude: config.app.exclude })) {
    if (entry.kind !== 'file' || entry.stats.size > SEARCHED_BYTES) continue;
    // Copying the file reports one that cannot be read.
    const text = attempt(() => decodeText(fs.readFileSync(entry.source)).text) ?? '';
    if (!privateKeysIn(text).some((line) => lines.includes(line))) continue;
    throw new Error(
      `${path.join(root, entry.path)} holds the private key for updates, and would be shipped. Keep the key outside the app's folder.`,
    );
  }
}
