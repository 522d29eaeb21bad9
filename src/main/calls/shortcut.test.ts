import fc from 'fast-check';
import { expect, test } from 'vitest';
import { attempt } from '../../system/failure.js';
import { parseShortcut } from './shortcut.js';

test('a shortcut is read in any case and order', () => {
  expect(['ctrl + s', 'Cmd+Shift+r', 'f5', 'Option+Enter'].map(parseShortcut)).toEqual([
    'CmdOrCtrl+S',
    'Shift+CmdOrCtrl+R',
    'F5',
    'Alt+ENTER',
  ]);
});

test.each(['S', 'Shift+S', 'Ctrl+', 'Ctrl+Cmd+S', 'Win+S', 'Ctrl+ü', 'Ctrl+Q', 'cmd+v'])(
  '%s is refused',
  (typed) => expect(() => parseShortcut(typed)).toThrow(typed),
);

test('whatever is accepted reads the same a second time', () => {
  const part = fc.oneof(fc.constantFrom('ctrl', 'Alt', 'SHIFT', 'f2', 'k'), fc.string());
  fc.assert(
    fc.property(fc.array(part, { maxLength: 4 }), (parts) => {
      const read = attempt(() => parseShortcut(parts.join('+')));
      return read === undefined || parseShortcut(read) === read;
    }),
  );
});
