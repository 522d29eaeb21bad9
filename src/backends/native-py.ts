import { nativeBackend } from './native.js';

export const nativePyBackend = nativeBackend({
  name: 'Python',
  script: 'launch.py',
  portTaken: /error while attempting to bind on address/,
});
