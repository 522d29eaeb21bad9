import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Koffi from 'koffi';

/** In `resources`: koffi, which calls Windows' own functions. The build puts it there. */
export const NATIVE_FOLDER = 'windows';

export const nativePart = (resources: string, arch: string): string =>
  path.resolve(resources, NATIVE_FOLDER, arch);

// A handle is an `intptr_t`, and each structure a Buffer.
const FUNCTIONS = {
  'kernel32.dll': {
    AssignProcessToJobObject: 'int (intptr_t, intptr_t)',
    CloseHandle: 'int (intptr_t)',
    CreateJobObjectW: 'intptr_t (void *, void *)',
    CreateToolhelp32Snapshot: 'intptr_t (uint32_t, uint32_t)',
    GetProcessTimes: 'int (intptr_t, void *, void *, void *, void *)',
    IsProcessInJob: 'int (intptr_t, intptr_t, void *)',
    OpenProcess: 'intptr_t (uint32_t, int, uint32_t)',
    Process32FirstW: 'int (intptr_t, void *)',
    Process32NextW: 'int (intptr_t, void *)',
    QueryInformationJobObject: 'int (intptr_t, int, void *, uint32_t, void *)',
    SetInformationJobObject: 'int (intptr_t, int, void *, uint32_t)',
    TerminateJobObject: 'int (intptr_t, uint32_t)',
  },
  'advapi32.dll': {
    RegCloseKey: 'int (intptr_t)',
    RegEnumKeyW: 'int (intptr_t, uint32_t, void *, uint32_t)',
    RegGetValueW: 'int (intptr_t, str16, str16, uint32_t, void *, void *, void *)',
    RegOpenKeyExW: 'int (intptr_t, str16, uint32_t, uint32_t, void *)',
  },
};

type Name = keyof (typeof FUNCTIONS)['kernel32.dll'] | keyof (typeof FUNCTIONS)['advapi32.dll'];
export type WindowsApi = Record<Name, (...args: (number | string | Buffer | null)[]) => number>;

let loaded: { api?: WindowsApi } | undefined;

/** Undefined where koffi cannot be loaded, as under a policy that allows only signed libraries. */
export function windowsApi(resources: string): WindowsApi | undefined {
  try {
    loaded ??= { api: bind(path.join(nativePart(resources, process.arch), 'koffi.node')) };
  } catch (error) {
    loaded = {};
    process.emitWarning(`There are no job objects, and no registry is read: ${String(error)}`);
  }
  return loaded.api;
}

function bind(file: string): WindowsApi {
  const koffi = createRequire(file)(file) as typeof Koffi;
  const entries = Object.entries(FUNCTIONS).flatMap(([library, functions]) => {
    const handle = koffi.load(library);
    return Object.entries(functions).map(([name, type]) => [
      name,
      handle.func(type.replace('(', `${name}(`)),
    ]);
  });
  return Object.fromEntries(entries) as WindowsApi;
}

/** The text that Windows has written into a buffer. */
export const textIn = (buffer: Buffer): string => buffer.toString('utf16le').split('\0', 1)[0]!;
