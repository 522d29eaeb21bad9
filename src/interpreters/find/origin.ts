import { text, type PlainKey } from '../../shared/messages.js';

type WordedOrigin = Extract<PlainKey, `origin.${string}`>;
type Variable = 'PATH' | 'SHINYDESK_R' | 'SHINYDESK_PYTHON';
type Installer =
  'conda' | 'Homebrew' | 'MacPorts' | 'pyenv' | 'python.org' | 'rig' | 'Scoop' | 'uv';

/** Where an interpreter was found. A variable's or an installer's name is never translated. */
export type Origin = WordedOrigin | Variable | Installer;

const isWorded = (origin: Origin): origin is WordedOrigin => origin.startsWith('origin.');

export const originText = (origin: Origin): string => (isWorded(origin) ? text(origin) : origin);
