import type { DialogOptions } from '../../shared/desktop-bridge.js';
import { isRecord } from '../../system/store.js';

const MAX_TEXT = 4096;
const MAX_ITEMS = 100;

/** The options that a page may set, and none of Electron's others. */
export function dialogOptions(value: unknown): DialogOptions {
  const { title, defaultPath, filters } = isRecord(value) ? value : {};
  const options: DialogOptions = {};
  if (typeof title === 'string') options.title = clip(title);
  if (typeof defaultPath === 'string') options.defaultPath = clip(defaultPath);
  if (filters) {
    options.filters = asList(filters)
      .filter(isRecord)
      .map(({ name, extensions }) => ({
        name: typeof name === 'string' ? clip(name) : '',
        extensions: asList(extensions)
          .filter((extension) => typeof extension === 'string')
          .map((extension) => clip(extension).replace(/^\*?\./, '')),
      }))
      .filter(({ extensions }) => extensions.length > 0);
  }
  return options;
}

export function notificationText(value: unknown, appName: string) {
  const { title, body } = isRecord(value) ? value : { title: undefined, body: value };
  return {
    title: typeof title === 'string' ? clip(title) : appName,
    body: typeof body === 'string' ? clip(body) : '',
  };
}

const clip = (text: string) => text.slice(0, MAX_TEXT);

// R sends a vector of one as a single value.
const asList = (value: unknown): unknown[] => [value].flat().slice(0, MAX_ITEMS);
