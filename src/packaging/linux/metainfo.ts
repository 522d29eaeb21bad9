import type { Manifest } from '../../config/manifest.js';
import { linuxPackageVersion } from '../versions.js';
import { mimeTypesOf } from './mime-types.js';
import { summaryOf } from './names.js';
import { XML_HEADER, xmlText } from './xml.js';

/** The AppStream metadata that software centres show. */
export function metainfo(manifest: Manifest, id: string, date = new Date()): string {
  const { author, homepage } = manifest.config.app;
  const element = (name: string, text: string | null | undefined, attributes = '') =>
    text ? `<${name}${attributes}>${xmlText(text)}</${name}>` : '';
  // AppStream allows no address in running text.
  const prose = (text: string) => text.replaceAll(/\b(?:https?|ftp):\/\//gi, '');
  const name = prose(manifest.name);
  const summary = prose(summaryOf(manifest));
  const about = `${name} is a Shiny app that opens in a window of its own, like any other program on this computer.`;
  const types = mimeTypesOf(manifest).map((type) => element('mediatype', type));
  const day = date.toISOString().slice(0, 10);
  const lines = [
    element('id', id),
    element('metadata_license', 'CC0-1.0'),
    element('name', name.replace(/(?<=[^.])\.+$/, '')),
    element('summary', summary.replace(/(?<=[^.])\.+$/, '')),
    `<description>${element('p', about)}${element('p', summary)}</description>`,
    element('developer_name', author && prose(author.name)),
    element('url', homepage ?? author?.url, ' type="homepage"'),
    element('launchable', `${id}.desktop`, ' type="desktop-id"'),
    types.length > 0 ? `<provides>${types.join('')}</provides>` : '',
    '<content_rating type="oars-1.1"/>',
    `<releases><release version="${linuxPackageVersion(manifest.version)}" date="${day}"/></releases>`,
  ];
  const body = lines.filter(Boolean).map((line) => `  ${line}`);
  const opening = '<component type="desktop-application">';
  return [XML_HEADER, opening, ...body, '</component>', ''].join('\n');
}
