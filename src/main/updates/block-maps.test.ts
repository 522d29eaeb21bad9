import { expect, test } from 'vitest';
import { blockMapAddresses } from './block-maps.js';

test.each([
  'https://github.com/lab/demo/releases/download/v@/demo-@-win-x64-setup.exe',
  'https://example.org/1.2/demo-1.2-@-mac-arm64.zip',
])('the earlier block map beside %s is found by the version as it was typed', (pattern) => {
  const at = (version: string) => pattern.replaceAll('@', version);
  expect(blockMapAddresses(new URL(at('1.2')), 'v1.1.0.9000', '1.2').map(String)).toEqual([
    `${at('1.1.0.9000')}.blockmap`,
    `${at('1.2')}.blockmap`,
  ]);
});
