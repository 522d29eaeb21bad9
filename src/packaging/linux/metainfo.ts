import type { Manifest } from '../../config/manifest.js';
import { releaseDate } from '../times.js';
import { linuxPackageVersion } from '../versions.js';
import { mimeTypesOf } from './mime-types.js';
import { summaryOf } from './names.js';
import { screenshotsOf } from './screenshots.js';
import { XML_HEADER, xmlText } from './xml.js';

/** The AppStream metadata that software centres show. */
export const metainfo = (manifest: Manifest, id: string): string =>
  `${XML_HEADER}\n${component(manifest, id)}\n`;

/** The app's element, in that file or in a catalogue. `more` is elements to add. */
export function component(manifest: Manifest, id: string, more: string[] = []): string {
  const { categories, license } = manifest.config.linux;
  const { author, homepage } = manifest.config.app;
  const element = (name: string, text: string | null | undefined, attributes = '') =>
    text ? `<${name}${attributes}>${xmlText(text)}</${name}>` : '';
  // AppStream allows no address in running text.
  const prose = (text: string) => text.replaceAll(/\b(?:https?|ftp):\/\//gi, '');
  const name = prose(manifest.name);
  const summary = prose(summaryOf(manifest));
  const about = `${name} is a Shiny app that opens in a window of its own, like any other program on this computer.`;
  const types = mimeTypesOf(manifest).map((type) => element('mediatype', type));
  const day = releaseDate(manifest).toISOString().slice(0, 10);
  const screenshots = screenshotsOf(manifest)
    .filter(({ url }) => url)
    .map(({ url, caption }, index) => {
      const content = element('caption', caption) + element('image', url, ' type="source"');
      return `<screenshot${index === 0 ? ' type="default"' : ''}>${content}</screenshot>`;
    });
  const lines = [
    element('id', id),
    element('metadata_license', 'CC0-1.0'),
    element('project_license', license),
    element('name', name.replace(/(?<=[^.])\.+$/, '')),
    element('summary', summary.replace(/(?<=[^.])\.+$/, '')),
    `<description>${element('p', about)}${element('p', summary)}</description>`,
    element('developer_name', author && prose(author.name)),
    element('url', homepage ?? author?.url, ' type="homepage"'),
    element('launchable', `${id}.desktop`, ' type="desktop-id"'),
    list(
      'categories',
      categories.map((category) => element('category', category)),
    ),
    list('screenshots', screenshots),
    list('provides', types),
    '<content_rating type="oars-1.1"/>',
    `<releases><release version="${linuxPackageVersion(manifest.version)}" date="${day}"/></releases>`,
    ...more,
  ];
  const body = lines.filter(Boolean).map((line) => `  ${line}`);
  const opening = '<component type="desktop-application">';
  return [opening, ...body, '</component>'].join('\n');
}

const list = (name: string, elements: string[]) =>
  elements.length > 0 ? `<${name}>${elements.join('')}</${name}>` : '';
