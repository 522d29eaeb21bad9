/** In the order in which the shell's own menu writes them. */
const MODIFIERS = {
  Alt: /^(alt|option)$/i,
  Shift: /^shift$/i,
  CmdOrCtrl: /^(ctrl|control|cmd|command|cmdorctrl)$/i,
};
const FUNCTION_KEY = /^F([1-9]|1[0-2])$/;
const KEY = /^([A-Z\d,./;=[\]-]|ENTER|SPACE|DELETE|BACKSPACE|HOME|END|UP|DOWN|LEFT|RIGHT)$/;
const RESERVED = /^(CmdOrCtrl\+[ACQVWXZ]|Alt\+F4)$/;

/** Turns keys such as "ctrl+s" into Electron's accelerator. */
export function parseShortcut(typed: string): string {
  const parts = typed.split('+').map((part) => part.trim());
  const key = parts.pop()!.toUpperCase();
  const held = Object.entries(MODIFIERS).flatMap(([name, spelling]) =>
    parts.some((part) => spelling.test(part)) ? name : [],
  );
  // With Shift alone, the user could no longer type that key.
  const isCommand = KEY.test(key) && held.some((name) => name !== 'Shift');
  if (held.length !== parts.length || !(isCommand || FUNCTION_KEY.test(key))) {
    throw new Error(`${typed} is not a shortcut. Write one such as Ctrl+S, Ctrl+Shift+E or F5.`);
  }
  const accelerator = [...held, key].join('+');
  if (RESERVED.test(accelerator)) {
    throw new Error(`The user needs ${typed} to edit text or to quit. Choose another shortcut.`);
  }
  return accelerator;
}
