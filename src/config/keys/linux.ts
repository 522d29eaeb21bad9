import { z } from 'zod';
import { categories } from './categories.js';
import { key, optional, section, type Kind } from './key.js';
import { filePath, line, listOf, webUrl } from './kinds.js';
import { licence } from './licence.js';

const entry = z.strictObject({ image: filePath.schema, caption: line.schema.nullish() });

const screenshot: Kind<z.output<typeof entry>> = {
  // One message for the whole entry, as a problem names no key inside a list.
  schema: z.unknown().transform((value, context) => {
    const { data } = entry.safeParse(typeof value === 'string' ? { image: value } : value);
    if (data) return data;
    const message = "must be an image's path or address, or a map of just image and caption";
    context.addIssue({ code: 'custom', message });
    return z.NEVER;
  }),
  label: 'images, or of maps of `image`, `caption`',
  json: {
    type: ['string', 'object'],
    properties: { image: { type: 'string' }, caption: line.json },
    required: ['image'],
  },
};

export const linux = section({
  categories: key(
    categories,
    ['Science', 'DataVisualization'],
    "Where menus and software centres list the app: names from freedesktop's menu specification, with a main one such as Science, Education or Office.",
    { shownDefault: '`Science`, `DataVisualization`' },
  ),
  license: optional(
    licence,
    "The app's licence, such as `MIT`, `GPL-3.0-or-later`, `MIT OR Apache-2.0` or `proprietary`.",
  ),
  screenshots: key(
    listOf(screenshot),
    [],
    'The pictures that software centres show, the main one first. Each is a web address, or a PNG, JPEG or WebP file.',
  ),
  screenshots_url: optional(
    webUrl,
    "Where you will serve the export's `screenshots` folder, which holds those that are files.",
    { shownDefault: 'for a Flatpak, its repository' },
  ),
});
