import { expect, test } from 'vitest';
import { isCommandMessage } from './ipc.js';

test.each([[['retry']], [['openApp', 'maps']], [['pickRuntime', 0]], [['confirmPackages', false]]])(
  '%j passes',
  (message) => expect(isCommandMessage(message)).toBe(true),
);

test.each([
  [[]],
  [['constructor']],
  [['retry', 1]],
  [['openApp']],
  [['openApp', {}]],
  [['pickRuntime', 'length']],
])('%j is refused', (message) => expect(isCommandMessage(message)).toBe(false));
