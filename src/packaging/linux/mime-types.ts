import { lookup } from 'mime-types';
import type { Manifest } from '../../config/manifest.js';
import { XML_HEADER } from './xml.js';

/** The types of `desktop.file_associations`. */
export const mimeTypesOf = (manifest: Manifest): string[] => [
  ...new Set(manifest.config.desktop.file_associations.map((ext) => typeOf(ext, manifest))),
];

/** Teaches the desktop the extensions. One that it already knows keeps its type and its name. */
export function mimePackage(manifest: Manifest): string {
  const types = manifest.config.desktop.file_associations.map((extension) => {
    const comment = knownType(extension)
      ? ''
      : `<comment>${extension.toUpperCase()} file</comment>`;
    const glob = `<glob pattern="*.${extension}"/>`;
    return `  <mime-type type="${typeOf(extension, manifest)}">${comment}${glob}</mime-type>`;
  });
  const opening = '<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">';
  return [XML_HEADER, opening, ...types, '</mime-info>', ''].join('\n');
}

const typeOf = (extension: string, { slug }: Manifest) =>
  knownType(extension) ?? `application/x-${slug}-${extension.replaceAll(/[^a-z\d]/g, '-')}`;

function knownType(extension: string): string | undefined {
  // "csv.gz" would be taken for any gzip file.
  const type = !extension.includes('.') && lookup(extension);
  return type && type !== 'application/octet-stream' ? type : undefined;
}
