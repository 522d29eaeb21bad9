import { generateKeyPairSync } from 'node:crypto';
import path from 'node:path';
import type { Command } from 'commander';
import { publicHalfOf } from '../system/update-keys.js';
import { tellCaller } from './caller.js';
import { writeNew } from './write-new.js';

export function registerKeygen(program: Command): void {
  program
    .command('keygen')
    .description("make the key that signs an app's updates; no file is ever overwritten")
    .argument('<file>', "a new file for the private key, outside the app's folder and repository")
    .option('--json', 'print the result as JSON')
    .action(makeKey);
}

function makeKey(typed: string, { json }: { json?: boolean }): void {
  const file = path.resolve(typed);
  const { privateKey } = generateKeyPairSync('ed25519');
  writeNew(file, privateKey.export({ format: 'pem', type: 'pkcs8' }).toString(), 0o600);
  const result = { file, publicKey: publicHalfOf(privateKey) };
  tellCaller({ result });
  if (json) return console.log(JSON.stringify(result, null, 2));
  console.log(`Wrote the private key to ${file}
Keep it secret, out of your repository, and backed up: without it, your users get no more updates.

Add the public key to the app's config:

updates:
  public_key: ${result.publicKey}

Then give each export the private key's file with --update-key.`);
}
