import fs from 'node:fs';
import path from 'node:path';
import { pyApp } from '../support/apps.js';
import { expect, test } from '../support/fixtures.js';

const GERMAN = `
window.could-not-start: "{app} konnte nicht starten"
window.technical-details: Technische Details
progress.starting-runtime: "{runtime} wird gestartet"
failure.start-failed: Die App wurde beim Start beendet.
advice.retry-or-report: Versuchen Sie es erneut. Hilft das nicht, senden Sie die Details an den Autor.
button:
  retry: Wiederholen
  copy-details: Details kopieren
  view-logs: Protokoll öffnen
menu.find: Suchen…
menu.copy: Kopieren
find-bar.title: Auf der Seite suchen
`;

test.skip(process.platform !== 'linux', 'Only Linux takes its language from the environment.');

test('a German system gets the German lines, and English for the rest', async ({ desk }, info) => {
  const mended = path.join(desk.folder, 'mended');
  // Behind a splash, a quick start would show no progress line.
  const config = 'splash: { enabled: false }';
  const app = pyApp({ config, setup: `os.stat(${JSON.stringify(mended)})` });
  const dir = desk.writeApp({ ...app, 'shinydesk-messages.de.yml': GERMAN });
  const shell = await desk.launch(dir, { env: { LANGUAGE: 'fr:de_AT' } });

  const page = await shell.view('error', 120_000);
  await expect(page.locator('html')).toHaveAttribute('lang', 'de');
  await expect(page.locator('html')).toHaveAttribute('dir', 'ltr');
  await expect(page.locator('.eyebrow')).toHaveText('my-app konnte nicht starten');
  await expect(page.locator('h1')).toHaveText('Die App wurde beim Start beendet.');
  await expect(page.getByRole('button', { name: 'Quit' })).toBeVisible();
  await expect.poll(() => shell.log()).toContain('wird gestartet');
  await page.screenshot({ path: info.outputPath('german.png') });

  fs.writeFileSync(mended, '');
  await page.getByRole('button', { name: 'Wiederholen' }).click();
  await shell.appPage();
  await shell.clickMenu('Kopieren');
  await shell.clickMenu('Suchen…');
  await expect.poll(() => shell.pages('shinydesk://find')).toHaveLength(1);
  const bar = shell.pages('shinydesk://find')[0];
  await expect(bar.locator('html[lang=de] input')).toHaveAttribute(
    'placeholder',
    'Auf der Seite suchen',
  );
});
