import fs from 'node:fs';

const SECRET_NAMES = [
  /^\.env(?:\..+)?$|\.env$|^\.envrc$/,
  /^\.renviron(?:\..+)?$|\.renviron$/,
  /^\.(?:httr-oauth|secrets?|netrc|pgpass|pypirc|npmrc|git-credentials|htpasswd|my\.cnf)$|^_netrc$/,
  /^\.(?:ssh|aws|azure|gnupg|kube|docker)$/,
  /^id_(?:rsa|dsa|ecdsa|ed25519)(?:_\w+)?$/,
  /\.(?:key|p8|p12|pfx|ppk|jks|keystore|kdbx|keytab)$/,
  /^\.?(?:.*[._-])?(?:credentials?|secrets?)\.(?:json|ya?ml|toml|ini|txt)$|^\.?credentials$/,
  /^(?:client[_-]secret|service[_-]?account).*\.json$|^token\.(?:json|pickle|rds)$/,
];
const TEMPLATE = /\.(?:example|sample|template)$/;

// Keys are small, and go by any name in these types of file.
const MAY_HOLD_KEY = /^[^.]*$|\.(?:json|txt|asc|crt|cer)$/;
const KEY_SIZE_LIMIT = 16 * 1024;
const PEM_SIZE_LIMIT = 4 * 1024 * 1024;
const PRIVATE_KEY = /-----BEGIN [A-Z ]*PRIVATE KEY(?: BLOCK)?-----/;

/** Whether a file or folder looks as if it held passwords, tokens or private keys. */
export function isSecret(name: string, file: string, stats: fs.Stats): boolean {
  const lower = name.toLowerCase();
  if (TEMPLATE.test(lower)) return false;
  if (SECRET_NAMES.some((pattern) => pattern.test(lower))) {
    return !stats.isDirectory() || lower.startsWith('.');
  }
  if (!stats.isFile()) return false;
  if (lower.endsWith('.pem')) {
    // An app may need public certificates to reach its database.
    const text = stats.size <= PEM_SIZE_LIMIT ? readText(file) : '';
    return PRIVATE_KEY.test(text) || !/-----BEGIN (?:CERTIFICATE|PUBLIC KEY)-----/.test(text);
  }
  return (
    MAY_HOLD_KEY.test(lower) && stats.size <= KEY_SIZE_LIMIT && PRIVATE_KEY.test(readText(file))
  );
}

function readText(file: string): string {
  try {
    return fs.readFileSync(file, 'latin1');
  } catch {
    // Copying the file reports this.
    return '';
  }
}
