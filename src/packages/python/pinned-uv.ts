import type { WheelPin } from './wheel-program.js';

/** The uv that runs on users' computers. To renew it, `pip download` each wheel and take its sum. */
export const PINNED_UV: WheelPin = {
  version: '0.13.15',
  sha256: {
    macosx_10_12_x86_64: 'c3ca48aa0e7c8a9af3af6317f4e9c7be139df337a0bb3c6259512cc650f18680',
    macosx_11_0_arm64: 'ad07db18d9b73584fdd080232756121175c8444f09a1c2198c5652f5ff28a796',
    manylinux_2_17_aarch64: '90cdd39dec3db716a6cfcc3b90747c380c47ec5b5996f3c68df472f58ec34e77',
    manylinux_2_17_x86_64: '58264a947daa2a6da71cd7d63542c0cb3369e70aec905fa13d936d7c67c93b28',
    win_amd64: '6183584b554ee33119f58fde4fb7b30bbabc31515a8b4f6bcc7933dc9810c97b',
    win_arm64: 'cc51dc81a84f4213d005ba6f81e024da00b7e9ef9730c7f839c357b65ab8f9f1',
  },
};
