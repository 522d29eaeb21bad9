import { expect, test } from 'vitest';
import { parseFlatpakInfo } from './confinement.js';

test("reads a Flatpak's description of itself", () => {
  const info = `[Application]
name=org.example.App

[Instance]
app-commit=abc123
branch=stable
arch=x86_64

[Context]
shared=network;ipc;

[Session Bus Policy]
org.freedesktop.Notifications=talk
`;
  expect(parseFlatpakInfo(info)).toEqual({
    id: 'org.example.App',
    arch: 'x86_64',
    branch: 'stable',
    commit: 'abc123',
    hasNetwork: true,
  });
});
