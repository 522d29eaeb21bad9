import { expect, test } from 'vitest';
import { tempFolder } from '../../../e2e/support/unit.js';
import type { Problem } from '../../config/problem.js';
import { readConfigFile } from '../../config/read-config.js';
import { finishArgs, snapPlugs } from './mapping.js';
import { limitsOfOldFlatpak, summarisePermissions } from './report.js';

function read(text: string) {
  const problems: Problem[] = [];
  const { config } = readConfigFile(tempFolder({ 'shinydesk.yml': text }), problems);
  return { config, problems };
}

const DISPLAY = ['--socket=wayland', '--socket=fallback-x11', '--share=ipc', '--device=dri'];
const WIDE = `permissions:
  network: false
  filesystem: [xdg-documents, "/mnt/lab:ro", /srv/data]
  devices: [microphone]
  usb: ["2341:0043"]
`;

test('a Flatpak gets a display, the network, and only what is listed beyond', () => {
  expect(finishArgs(read('').config, '1.16.1')).toEqual([...DISPLAY, '--share=network']);
  const listed = [
    ...DISPLAY,
    '--filesystem=xdg-documents',
    '--filesystem=/mnt/lab:ro',
    '--filesystem=/srv/data',
    '--socket=pulseaudio',
  ];
  const { config } = read(WIDE);
  expect(finishArgs(config, '1.14.10')).toEqual(listed);
  expect(finishArgs(config, '1.16.1')).toEqual([
    ...listed,
    '--usb=vnd:2341+dev:0043',
    '--device=usb',
  ]);
});

test('a permission gets its condition only from a Flatpak that can build with it', () => {
  const { config } = read(`${WIDE}flatpak: {finish_args: ["--socket-if=cups:has-wayland"]}`);
  const conditional = (version: string) =>
    finishArgs(config, version).filter((arg) => /=(ipc|all|cups)/.test(arg));
  expect(conditional('Flatpak 1.16.1\n')).toEqual(['--share=ipc', '--socket=cups']);
  const since17 = ['--device-if=all:!has-usb-device', '--socket-if=cups:has-wayland'];
  expect(conditional('1.17.0')).toEqual(['--share=ipc', ...since17]);
  expect(conditional('1.18.0')).toEqual(['--share-if=ipc:!has-wayland', ...since17]);
  const withX11 = read('flatpak: {finish_args: [--socket=x11]}').config;
  expect(finishArgs(withX11, '1.18.0')).toContain('--share=ipc');

  const lost = expect.stringContaining('gets --socket=cups with no condition');
  expect(['1.14.10', '1.16.1', '1.17.0'].map((each) => limitsOfOldFlatpak(config, each))).toEqual([
    [expect.stringContaining('needs Flatpak 1.15.11 or later to build'), lost],
    [expect.stringContaining('will not work for users whose Flatpak is older'), lost],
    [],
  ]);
  config.build.targets = ['flatpak'];
  const { allowed, limits } = summarisePermissions(config, [{ strategy: 'bundled' }]);
  expect(allowed.at(-1)).toMatch(/adds: --socket-if=cups.*whatever their condition/);
  expect(limits.at(-1)?.message).toMatch(/every device .* older than 1\.17/);
});

test("a snap's plugs follow the same lines", () => {
  const plain = snapPlugs(read('permissions: {network: false}').config);
  expect(plain).not.toContain('network');
  expect(snapPlugs(read(WIDE).config).filter((plug) => !plain.includes(plug))).toEqual([
    'home',
    'removable-media',
    'audio-record',
    'raw-usb',
  ]);
});

test('lines that open the home folder are warned of, by line', () => {
  const lines = ['home:ro', 'host', '"~"', '/home', '~/data', 'host-os', 'xdg-documents'];
  const { problems } = read(
    `permissions:\n  filesystem:\n${lines.map((l) => `  - ${l}\n`).join('')}`,
  );
  expect(problems.map(({ severity, line }) => [severity, line])).toEqual(
    [3, 4, 5, 6].map((line) => ['warning', line]),
  );
});

test('the summary says what is allowed, and what each target cannot enforce', () => {
  const summary = (text: string, strategy: 'bundled' | 'shinylive' = 'bundled') =>
    summarisePermissions(read(text).config, [{ strategy }]);
  const limits = (...args: Parameters<typeof summary>) =>
    summary(...args).limits.map(({ target, key }) => `${target} ${key.split('.')[1]}`);
  const onLinux = 'build: {platforms: [linux]}\n';

  expect(summary(WIDE + onLinux).allowed[0]).toContain("all of the user's");
  expect(limits(WIDE + onLinux)).toEqual(['native network', 'native filesystem']);
  expect(limits(WIDE + onLinux, 'shinylive')).toEqual([]);
  const confined = `${WIDE}  sandbox: true\n`;
  expect(limits(confined + onLinux)).toEqual([]);
  expect(summary(confined).allowed).toEqual([
    'Files: its own, those that the user picks, xdg-documents (read and write), /mnt/lab (read), /srv/data (read and write).',
    'Network: none.',
    'Devices, once the user agrees: microphone, USB 2341:0043.',
  ]);
  expect(limits(`${confined}build: {platforms: [win, mac]}`)).toEqual([
    'win sandbox',
    'win network',
    'mac sandbox',
    'mac network',
  ]);
  const packaged = `${WIDE}build: {platforms: [linux], targets: [flatpak, snap]}`;
  expect([...new Set(limits(packaged))]).toEqual([
    'flatpak devices',
    'flatpak usb',
    'snap network',
    'snap filesystem',
    'snap devices',
    'snap usb',
  ]);
});
