import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { writeFile } from '../../../system/file-tree.js';
import { component } from '../../linux/metainfo.js';
import { XML_HEADER } from '../../linux/xml.js';
import type { FormatInput } from '../format.js';

const ICON_SIZES = [64, 128];

/**
 * Writes the entry that Flatpak copies into a repository's catalogue and into a bundle.
 * flatpak-builder can make one, but it downloads each screenshot and drops those not yet published.
 */
export async function writeCatalogueEntry(
  share: string,
  { manifest, icon }: Pick<FormatInput, 'manifest' | 'icon'>,
  id: string,
): Promise<void> {
  const write = (file: string, content: Buffer) =>
    writeFile(path.join(share, 'app-info', file), content);
  const icons: string[] = [];
  for (const [size, png] of await icon.sizes()) {
    if (!ICON_SIZES.includes(size)) continue;
    write(`icons/flatpak/${size}x${size}/${id}.png`, png);
    icons.push(`<icon type="cached" width="${size}" height="${size}">${id}.png</icon>`);
  }
  const opening = `<components version="0.14" origin="${id}">`;
  const lines = [XML_HEADER, opening, component(manifest, id, icons), '</components>', ''];
  write(`xmls/${id}.xml.gz`, gzipSync(lines.join('\n')));
}
