import path from 'node:path';
import { expect, test } from 'vitest';
import { manifestOf } from '../../../e2e/desktop/manifest.js';
import { tempFolder } from '../../../e2e/support/unit.js';
import { appearanceOf, backgroundOf, serveLifecycle } from './assets.js';

test('serves our pages and the listed images, and nothing else', async () => {
  const logo = '<svg xmlns="http://www.w3.org/2000/svg"/>';
  const manifest = await manifestOf({ splash: { image: 'logo.svg' } }, { 'logo.svg': logo });
  const folder = tempFolder({ 'pages/lifecycle.html': 'page', 'pages/other.js': '', 'up.js': '' });
  const serve = (address: string) =>
    serveLifecycle(`shinydesk://shell${address}`, manifest, path.join(folder, 'pages'));

  const page = await serve('/lifecycle.html');
  expect(String(page.data)).toBe('page');
  expect(page.headers['content-security-policy']).toMatch(
    /^default-src 'none'; script-src 'self';/,
  );
  const image = await serve(appearanceOf(manifest).light.logoUrl!);
  expect(String(image.data)).toBe(logo);
  expect(image.headers['content-security-policy']).toMatch(/^sandbox/);

  const others = [
    '/',
    '/other.js',
    '/..%2Fup.js',
    '/app.py',
    '/icons/0',
    '/custom-error',
    '/find.js',
  ];
  for (const address of [...others, `/${manifest.images.splash}`]) {
    expect((await serve(address)).statusCode, address).toBe(404);
  }
});

test("a view's own background beats the brand's, which beats the theme's", async () => {
  const plain = await manifestOf({ preloader: { background: '#12345680' } });
  expect(backgroundOf(plain, 'splash', false)).toBe('#f8fafc');
  expect(backgroundOf(plain, 'splash', true)).toBe('#0f172a');
  // Electron would read it as another colour.
  expect(backgroundOf(plain, 'progress', false)).toBe('#f8fafc');

  const brand = 'color: { background: { light: ivory, dark: "#101010" } }';
  const branded = await manifestOf({ splash: { background: 'navy' } }, { '_brand.yml': brand });
  expect(backgroundOf(branded, 'splash', true)).toBe('navy');
  expect(backgroundOf(branded, 'progress', false)).toBe('ivory');
  expect(backgroundOf(branded, 'error', true)).toBe('#101010');
});

test('the lifecycle keys reach the page', async () => {
  const lifecycle = { show_phase_details: false, error_show_logs: false };
  expect(appearanceOf(await manifestOf({ lifecycle, preloader: { style: 'dots' } }))).toMatchObject(
    {
      errorShowsLog: false,
      preloader: { showsDetail: false, style: 'dots', message: 'Loading application...' },
    },
  );
});
