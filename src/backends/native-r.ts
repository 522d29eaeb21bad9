import { nativeBackend } from './native.js';

export const nativeRBackend = nativeBackend({
  name: 'R',
  script: 'launch.R',
  portTaken: /createTcpServer: address already in use/,
});
