import path from 'node:path';
import { writeFile } from '../../system/file-tree.js';
import type { FormatInput } from '../formats/format.js';
import { desktopEntry, type EntryOptions } from './desktop-entry.js';
import { metainfo } from './metainfo.js';
import { mimePackage } from './mime-types.js';

// The icon theme has no folder for larger ones.
const LARGEST_ICON = 512;

/** Fills a `share` folder with the menu entry, icons, AppStream metadata and file types. */
export async function writeDesktopFiles(
  share: string,
  { manifest, icon }: Pick<FormatInput, 'manifest' | 'icon'>,
  options: EntryOptions,
): Promise<void> {
  const { id } = options;
  const write = (file: string, content: string | Buffer) =>
    writeFile(path.join(share, file), content);
  write(`applications/${id}.desktop`, desktopEntry(manifest, options));
  write(`metainfo/${id}.metainfo.xml`, metainfo(manifest, id));
  const opensFiles = manifest.config.desktop.file_associations.length > 0;
  if (opensFiles) write(`mime/packages/${id}.xml`, mimePackage(manifest));
  for (const [size, png] of await icon.sizes()) {
    if (size <= LARGEST_ICON) write(`icons/hicolor/${size}x${size}/apps/${id}.png`, png);
  }
}
