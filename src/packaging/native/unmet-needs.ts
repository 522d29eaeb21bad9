import path from 'node:path';
import type { Platform } from '../build.js';
import { entriesOf } from '../../system/file-tree.js';
import { readNativeFile, type NativeFile } from '../../system/native/native-file.js';

export interface CodeFile extends NativeFile {
  file: string;
}

const anyOf = (names: string) => names.trim().split(/\s+/).join('|');

// glibc, the compiler's runtime, graphics drivers, and what every desktop with GTK 3 has.
const LINUX = anyOf(`c m mvec dl pthread rt util resolv anl gcc_s stdc\\+\\+ z expat uuid
  GL\\w* EGL OpenGL OpenCL drm gbm vulkan cuda nvidia.* X11 Xext Xrender xcb asound
  glib-2.0 gobject-2.0 gio-2.0 gmodule-2.0 gthread-2.0 dbus-1 udev systemd
  cairo pango-1.0 pangocairo-1.0 pangoft2-1.0 fontconfig freetype harfbuzz fribidi png16`);

const WINDOWS = anyOf(`(api|ext)-ms-.* advapi32 authz avicap32 avrt bcrypt bcryptprimitives cabinet
  cfgmgr32 combase comctl32 comdlg32 credui crypt32 cryptui d2d1 d3d\\w+ dbghelp dnsapi dwmapi dwrite
  dxgi gdi32 gdiplus glu32 hid icu\\w* imagehlp imm32 iphlpapi kernel32 kernelbase ktmw32 mf\\w* mpr
  mscoree mscms msi msimg32 msvcrt msvfw32 mswsock ncrypt netapi32 normaliz ntdll odbc32 odbccp32
  ole32 oleacc oleaut32 opengl32 pdh powrprof propsys psapi rpcrt4 secur32 setupapi shcore shell32
  shlwapi sspicli ucrtbase urlmon user32 userenv usp10 uxtheme version wevtapi windowscodecs winhttp
  wininet winmm winscard winspool wintrust wldap32 ws2_32 wsock32 wtsapi32`);

const OF_THE_SYSTEM: Record<Platform, RegExp> = {
  linux: new RegExp(`^(ld-linux.*|lib(${LINUX}))\\.so`),
  win: new RegExp(`^(${WINDOWS})\\.(dll|drv)$`, 'i'),
  mac: /^\/(usr\/lib|System)\//,
};

/** The code in a bundled runtime, and what of its needs a clean machine would not meet. */
export function readBundle(dir: string, platform: Platform) {
  const entries = [...entriesOf(dir)];
  const keyOf = (name: string) => path.basename(platform === 'linux' ? name : name.toLowerCase());
  const names = new Set(entries.map(({ file }) => keyOf(file)));
  const code = entries
    .filter(({ file, stats }) => stats.isFile() && mayBeCode(file))
    .flatMap(({ file }): CodeFile[] => {
      const native = readNativeFile(file, platform);
      return native ? [{ ...native, file }] : [];
    });
  // The bundle cannot stand in for a path. R's own are the exception, as its start redirects them.
  const isFixed = (need: string) => need.startsWith('/') && !need.includes('/R.framework/');
  const isUnmet = (need: string) =>
    !OF_THE_SYSTEM[platform].test(need) && (isFixed(need) || !names.has(keyOf(need)));
  return { code, unmetOf: ({ needs }: NativeFile) => needs.filter(isUnmet) };
}

export type Bundle = ReturnType<typeof readBundle>;

const mayBeCode = (file: string) =>
  /^[^.]+$|\.(so(\.[\d.]+)?|dylib|dll|pyd|exe|bin|\d+)$/i.test(path.basename(file));
