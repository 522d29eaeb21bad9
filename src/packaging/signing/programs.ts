import fs from 'node:fs';
import { entriesOf } from '../../system/file-tree.js';
import { readNativeFile } from '../../system/native/native-file.js';

// pip and setuptools make commands by appending to these, which a signature would not survive.
const LAUNCHER_TEMPLATE = /\/(distlib\/[tw](32|64)|setuptools\/(cli|gui))[\w-]*\.exe$/;

/** The Windows programs and libraries below a folder that nobody has signed yet. */
export const unsignedWindowsFiles = (folder: string): string[] =>
  [...entriesOf(folder)]
    .filter(({ stats, relative }) => stats.isFile() && /\.(exe|dll|pyd|node)$/i.test(relative))
    .filter(({ file }) => readNativeFile(file, 'win')?.isSigned === false)
    .filter(({ file, relative }) => !LAUNCHER_TEMPLATE.test(relative) && !endsWithZip(file))
    .map(({ relative }) => relative);

/**
 * A pattern for each path of the payload that macOS need not sign on its own. The app's signature
 * covers those, and each would cost a call to Apple's time-stamp server.
 */
export function macSignIgnore(payload: string): string {
  const code = [...entriesOf(payload)]
    .filter(({ file, stats }) =>
      stats.isDirectory()
        ? /\.(app|framework)$/.test(file)
        : stats.isFile() && readNativeFile(file, 'mac'),
    )
    .map(({ relative }) => relative.replaceAll(/[^\w/]/g, '\\$&'));
  return `\\.app/Contents/Resources/shinydesk/(?!(?:${code.join('|')})$)`;
}

/** Such a command finds its script by the end of the file, where the signature would go. */
function endsWithZip(file: string): boolean {
  return (
    file.endsWith('.exe') &&
    fs.readFileSync(file).subarray(-22, -18).toString('latin1') === 'PK\u0005\u0006'
  );
}
