import fs from 'node:fs';
import { entriesOf } from '../file-tree.js';

// pip and setuptools make commands by appending to these, which a signature would not survive.
const LAUNCHER_TEMPLATE = /\/(distlib\/[tw](32|64)|setuptools\/(cli|gui))[\w-]*\.exe$/;
const ZIP_END = { bytes: 22, mark: 'PK\u0005\u0006' };

/** The Windows programs and libraries below a folder that nobody has signed yet. */
export const unsignedWindowsFiles = (folder: string): string[] =>
  [...entriesOf(folder)]
    .filter(({ stats, relative }) => stats.isFile() && /\.(exe|dll|pyd|node)$/i.test(relative))
    .filter(({ file, relative }) => !LAUNCHER_TEMPLATE.test(relative) && isUnsignedPe(file))
    .filter(({ file, stats }) => {
      // Such a command finds its script by the end of the file, where the signature would go.
      const end = bytesAt(file, stats.size - ZIP_END.bytes, ZIP_END.mark.length);
      return end.toString('latin1') !== ZIP_END.mark;
    })
    .map(({ relative }) => relative);

/**
 * A pattern for each path of the payload that macOS need not sign on its own. The app's signature
 * covers those, and each would cost a call to Apple's time-stamp server.
 */
export function macSignIgnore(payload: string): string {
  const code = [...entriesOf(payload)]
    .filter(({ file, stats }) =>
      stats.isDirectory() ? /\.(app|framework)$/.test(file) : stats.isFile() && isMachO(file),
    )
    .map(({ relative }) => relative.replaceAll(/[^\w/]/g, '\\$&'));
  return `\\.app/Contents/Resources/shinydesk/(?!(?:${code.join('|')})$)`;
}

function isUnsignedPe(file: string): boolean {
  const start = bytesAt(file, 0, 0x40);
  if (start.toString('latin1', 0, 2) !== 'MZ') return false;
  const header = bytesAt(file, start.readUInt32LE(0x3c), 0x100);
  if (header.toString('latin1', 0, 4) !== 'PE\0\0') return false;
  const is64Bit = header.readUInt16LE(24) === 0x20b;
  const sizeOfCertificates = header.readUInt32LE(24 + (is64Bit ? 112 : 96) + 4 * 8 + 4);
  return sizeOfCertificates === 0;
}

function isMachO(file: string): boolean {
  const start = bytesAt(file, 0, 8);
  if ([0xfeedface, 0xfeedfacf].includes(start.readUInt32LE(0))) return true;
  // A Java class starts as a universal binary does, but its version is above any count of parts.
  return [0xcafebabe, 0xcafebabf].includes(start.readUInt32BE(0)) && start.readUInt32BE(4) < 40;
}

/** Filled with zeros past the end of the file. */
function bytesAt(file: string, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  const descriptor = fs.openSync(file, 'r');
  try {
    fs.readSync(descriptor, bytes, 0, length, Math.max(position, 0));
    return bytes;
  } finally {
    fs.closeSync(descriptor);
  }
}
