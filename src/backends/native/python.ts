import { nativeBackend } from './start.js';

export const nativePyBackend = nativeBackend({
  name: 'Python',
  script: 'launch.py',
  portTaken: /error while attempting to bind on address/,
});
