import { sign, verify, type KeyObject } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { isRecord } from '../system/store.js';
import { publicKeyOf } from '../system/update-keys.js';
import type { Manifest } from './manifest.js';

/** What a signature vouches for: this feed, for this app, on these machines, at these addresses. */
interface Statement {
  app: string;
  /** Such as `linux-x64`. */
  machines: string[];
  addresses: string[];
  feed: object;
}

export type FeedFault = 'update-unsigned' | 'update-altered' | 'update-foreign';

type App = Pick<Manifest, 'appId' | 'config'>;

/** Keeps a signature from serving any other purpose, and holds the format's version. */
const PURPOSE = 'shinydesk update feed 1\n';
const MAX_SIGNATURES = 100;
/** electron-updater adds these from GitHub's own pages. None says what gets installed. */
const ADDED_FIELDS = ['tag', 'assets', 'releaseNotes'];

/** The feed with one more field, which updaters that know no signatures pass over. */
export function signFeed(feed: object, app: App, machines: string[], keys: KeyObject[]): object {
  const { updates } = app.config;
  const addresses = [addressOf(updates), ...updates.moved_from.map(plainAddress)];
  const statement = JSON.stringify({ app: app.appId, machines, addresses, feed });
  const bytes = Buffer.from(PURPOSE + statement);
  const signatures = keys.map((key) => sign(null, bytes, key).toString('base64'));
  return { ...feed, signed: { statement, signatures } };
}

/** Why an app that runs the builds for `machines` must not trust a feed, if there is a reason. */
export function feedFault(feed: object, app: App, machines: string[]): FeedFault | undefined {
  const { updates } = app.config;
  const { signed, ...fields } = feed as Record<string, unknown>;
  if (!isRecord(signed)) return 'update-unsigned';
  const { statement, signatures } = signed;
  if (typeof statement !== 'string' || !Array.isArray(signatures)) return 'update-altered';
  const [bytes, keys] = [Buffer.from(PURPOSE + statement), updates.public_key.map(publicKeyOf)];
  const isGenuine = (signature: unknown) =>
    typeof signature === 'string' &&
    keys.some((key) => verify(null, bytes, key, Buffer.from(signature, 'base64')));
  if (!signatures.slice(0, MAX_SIGNATURES).some(isGenuine)) return 'update-altered';

  const vouched = JSON.parse(statement) as Statement;
  for (const name of ADDED_FIELDS) delete fields[name];
  if (!isDeepStrictEqual(fields, vouched.feed)) return 'update-altered';
  const isOurs =
    vouched.app === app.appId &&
    vouched.addresses.includes(addressOf(updates)) &&
    machines.some((machine) => vouched.machines.includes(machine));
  return isOurs ? undefined : 'update-foreign';
}

/** Where the app looks. It tells one channel of an app from another, such as its test releases. */
function addressOf({ provider, github, generic, s3 }: Manifest['config']['updates']): string {
  const addresses = {
    github: `https://github.com/${github.owner}/${github.repo}`,
    generic: generic.url ?? '',
    s3: `s3://${s3.bucket}/${s3.path}`,
  };
  return plainAddress(addresses[provider]);
}

/** One spelling for each place, with no password or token, since the feed shows it. */
function plainAddress(address: string): string {
  const { protocol, host, pathname } = new URL(address);
  const plain = `${protocol}//${[host, ...pathname.split('/').filter(Boolean)].join('/')}`;
  return host === 'github.com' ? plain.toLowerCase() : plain;
}
