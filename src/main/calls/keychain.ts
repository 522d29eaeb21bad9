import { safeStorage } from 'electron';

/** Electron's newer, asynchronous calls, which `SHINYDESK_ELECTRON_DIST` may be too old for. */
const hasAsyncCalls = () => typeof safeStorage.encryptStringAsync === 'function';

/** Encrypts with a key that the system's keychain holds. Undefined where there is no keychain. */
export async function seal(secret: string): Promise<string | undefined> {
  try {
    const sealed = hasAsyncCalls()
      ? await safeStorage.encryptStringAsync(secret)
      : safeStorage.encryptString(secret);
    // On Linux, this prefix marks Chromium's built-in key, which anyone can look up.
    const isOpen = process.platform === 'linux' && sealed.toString('latin1', 0, 3) === 'v10';
    return isOpen ? undefined : sealed.toString('base64');
  } catch {
    return undefined;
  }
}

/** Undefined where the keychain is locked, or no longer has the key. */
export async function unseal(sealed: string): Promise<string | undefined> {
  const bytes = Buffer.from(sealed, 'base64');
  try {
    return hasAsyncCalls()
      ? (await safeStorage.decryptStringAsync(bytes)).result
      : safeStorage.decryptString(bytes);
  } catch {
    return undefined;
  }
}
