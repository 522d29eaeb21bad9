import { Podman } from './podman.js';

// Opening it for the first time builds the root file system and the images.
await (await Podman.open({ service: false })).close();
