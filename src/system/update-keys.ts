import { createPrivateKey, createPublicKey, type KeyObject } from 'node:crypto';

// In PEM, as OpenSSL writes it too, each half of an Ed25519 key is one line with a fixed start.
const PUBLIC = /^MCowBQYDK2VwAyEA[A-Za-z\d+/]{43}=$/;
const PRIVATE = /MC4CAQAwBQYDK2VwBCIEI[A-Za-z\d+/]{43}/g;

/** The line of a public key, which may come with PEM's frame. Undefined for any other text. */
export function readPublicKey(text: string): string | undefined {
  const line = text.replaceAll(/-----(?:BEGIN|END) PUBLIC KEY-----|\s/g, '');
  return PUBLIC.test(line) ? Buffer.from(line, 'base64').toString('base64') : undefined;
}

/** The line of each private key in a text, whatever has become of its frame and its line ends. */
export const privateKeysIn = (text: string): string[] =>
  text.replaceAll(/\s/g, '').match(PRIVATE) ?? [];

/** Also a damaged one, or one of another kind. Such a text must never be printed. */
export const mayHoldPrivateKey = (text: string): boolean => /PRIVATE KEY|MC4CAQAw/.test(text);

export const privateKeyOf = (line: string): KeyObject =>
  createPrivateKey({ key: Buffer.from(line, 'base64'), format: 'der', type: 'pkcs8' });

export const publicKeyOf = (line: string): KeyObject =>
  createPublicKey({ key: Buffer.from(line, 'base64'), format: 'der', type: 'spki' });

/** The line that goes into the config. */
export const publicHalfOf = (key: KeyObject): string =>
  createPublicKey(key).export({ format: 'der', type: 'spki' }).toString('base64');
