import { fileURLToPath } from 'node:url';
import type { EventEmitter } from 'node:events';
import path from 'node:path';
import { Message, Variant } from '@jellybrick/dbus-next';
import { dialog, type BaseWindow, type OpenDialogOptions, type SaveDialogOptions } from 'electron';
import { connectToSessionBus } from '../session-bus.js';

type Options = Record<string, Variant>;

/**
 * Electron before 33.3 wants a newer FileChooser portal than most desktops have, and otherwise
 * shows a dialog that sees only the sandbox. This has the shell's own dialogs ask the portal.
 */
export function usePortalDialogs(): void {
  Object.assign(dialog, { showOpenDialog, showSaveDialog });
}

async function showOpenDialog(_parent: BaseWindow, options: OpenDialogOptions) {
  const filePaths = await choose('OpenFile', options, {
    multiple: new Variant('b', options.properties?.includes('multiSelections') ?? false),
    directory: new Variant('b', options.properties?.includes('openDirectory') ?? false),
  });
  return { canceled: filePaths.length === 0, filePaths };
}

async function showSaveDialog(_parent: BaseWindow, options: SaveDialogOptions) {
  const name = new Variant('s', path.basename(options.defaultPath ?? ''));
  const [filePath = ''] = await choose('SaveFile', options, { current_name: name });
  return { canceled: filePath === '', filePath };
}

async function choose(
  member: string,
  { title = '', filters = [] }: Pick<OpenDialogOptions, 'title' | 'filters'>,
  options: Options,
): Promise<string[]> {
  const globs = filters.map(({ name, extensions }) => [
    name,
    extensions.map((extension) => [0, extension === '*' ? '*' : `*.${extension}`]),
  ]);
  const request = new Message({
    destination: 'org.freedesktop.portal.Desktop',
    path: '/org/freedesktop/portal/desktop',
    interface: 'org.freedesktop.portal.FileChooser',
    member,
    signature: 'ssa{sv}',
    body: ['', title, { ...options, filters: new Variant('a(sa(us))', globs) }],
  });
  // A connection of its own, so that the one response on it is this request's.
  const bus = await connectToSessionBus();
  return new Promise<string[]>((resolve, reject) => {
    (bus as EventEmitter).on('error', reject);
    bus.on('message', ({ interface: from, body }) => {
      if (from !== 'org.freedesktop.portal.Request') return;
      const [status, { uris }] = body as [number, { uris?: Variant<string[]> }];
      resolve(status === 0 ? (uris?.value ?? []).map((uri) => fileURLToPath(uri)) : []);
    });
    bus.call(request).catch(reject);
  }).finally(() => bus.disconnect());
}
