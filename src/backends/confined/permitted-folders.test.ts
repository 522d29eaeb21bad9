import path from 'node:path';
import { expect, test } from 'vitest';
import { tempFolder } from '../../../e2e/support/unit.js';
import { resolveFolders } from './permitted-folders.js';

test("Flatpak's spellings resolve to this user's folders", () => {
  const home = tempFolder({
    '.config/user-dirs.dirs': 'XDG_DOCUMENTS_DIR="$HOME/Dokumente"\nXDG_MUSIC_DIR="$HOME/"\n',
    'Dokumente/reports/a': '',
    'data/a': '',
  });
  const filesystem = [
    'xdg-documents/reports',
    'xdg-music',
    '~/data:ro',
    '~/absent',
    '~/new one:create',
  ];
  expect(resolveFolders({ filesystem } as any, { HOME: home })).toEqual([
    { path: path.join(home, 'data'), readOnly: true },
    { path: path.join(home, 'new one'), readOnly: false },
    { path: path.join(home, 'Dokumente', 'reports'), readOnly: false },
  ]);
});
