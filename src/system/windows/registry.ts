import { textIn, type WindowsApi } from './api.js';

// Windows extends these handles with their sign.
const HIVES = { HKCU: 0x8000_0001 | 0, HKLM: 0x8000_0002 | 0 };
const KEY_READ = 0x2_0019;
/** Text alone, with any variables in it expanded. */
const TEXT_ONLY = 0x2;
const LONGEST_NAME = 256;
const LONGEST_TEXT = 32_768;

export interface RegistryKey {
  hive: keyof typeof HIVES;
  path: string;
}

/** The keys directly below one; none if it is absent. */
export function subkeysOf(api: WindowsApi, { hive, path }: RegistryKey): RegistryKey[] {
  const opened = Buffer.alloc(8);
  if (api.RegOpenKeyExW(HIVES[hive], path, 0, KEY_READ, opened) !== 0) return [];
  const handle = Number(opened.readBigInt64LE());
  const name = Buffer.alloc(LONGEST_NAME * 2);
  const keys: RegistryKey[] = [];
  while (api.RegEnumKeyW(handle, keys.length, name, LONGEST_NAME) === 0) {
    keys.push({ hive, path: `${path}\\${textIn(name)}` });
  }
  api.RegCloseKey(handle);
  return keys;
}

/** The name of a key's default value is empty. */
export function textValue(api: WindowsApi, key: RegistryKey, name: string): string | undefined {
  const [text, size] = [Buffer.alloc(LONGEST_TEXT * 2), Buffer.alloc(4)];
  size.writeUInt32LE(text.length);
  const status = api.RegGetValueW(HIVES[key.hive], key.path, name, TEXT_ONLY, null, text, size);
  return (status === 0 && textIn(text)) || undefined;
}
