import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { hollowElectron } from '../flatpak/hollow-electron.js';
import { writeFiles } from '../support/files.js';
import { expect, linuxOnly, test } from '../support/fixtures.js';
import { exportEnv } from './exporting.js';
import { windowsProgram } from './windows-program.js';

linuxOnly();

test("the author's command signs the app and each program in it", async ({ desk }) => {
  const program = windowsProgram();
  const electron = await hollowElectron(path.join(desk.folder, 'electron'));
  const fuses = fs.readFileSync(path.join(electron, 'electron'));
  writeFiles(electron, { 'electron.exe': Buffer.concat([program, fuses]), 'ffmpeg.dll': program });

  const [key, certificate] = ['key.pem', 'the certificate.pem'].map((name) =>
    path.join(desk.folder, name),
  );
  const request = 'req -x509 -newkey rsa:2048 -subj /CN=Lab -addext extendedKeyUsage=codeSigning';
  const files = ['-passout', 'pass:s3cret', '-keyout', key, '-out', certificate];
  execFileSync('openssl', [...request.split(' '), ...files], { stdio: 'ignore' });
  const command = `osslsigncode sign -certs "${certificate}" -key "${key}" -pass {env:PIN} -in {file} -out {out}`;
  const dir = desk.writeApp({
    'app.R': 'library(shiny)\nshinyApp(fluidPage(), function(input, output) {})\n',
    'shinydesk.yml': JSON.stringify({
      app: { slug: 'demo' },
      signing: { sign: true, win: { command } },
    }),
    'tools/a b.exe': program,
    'tools/fast.pyd': program,
    'tools/text.dll': 'not a library',
  });
  const out = path.join(desk.folder, 'out');
  const exportWith = async (PIN: string) =>
    desk.cli(
      [
        'export',
        dir,
        out,
        '--strategy=system',
        '--platform=win',
        '--target=dir',
        '--electron-dist',
        electron,
      ],
      { ...(await exportEnv()), PIN },
    );

  const refused = await exportWith('wrong-pin');
  expect(refused.code).toBe(1);
  expect(refused.stderr).toContain('signing.win.command failed');
  expect(refused.stderr).not.toContain('wrong-pin');

  const { code, stderr } = await exportWith('s3cret');
  expect(code, stderr).toBe(0);
  const app = path.join(out, 'demo-win-x64');
  const tools = 'resources/shinydesk/app/tools';
  for (const name of ['demo.exe', 'ffmpeg.dll', `${tools}/a b.exe`, `${tools}/fast.pyd`]) {
    const verify = ['verify', '-CAfile', certificate, '-in', path.join(app, name)];
    expect(spawnSync('osslsigncode', verify).status, name).toBe(0);
  }
  for (const original of [path.join(dir, 'tools/fast.pyd'), path.join(electron, 'ffmpeg.dll')]) {
    expect(fs.readFileSync(original).equals(program), original).toBe(true);
  }
  expect(fs.readFileSync(path.join(app, 'resources/app.asar')).includes('osslsigncode')).toBe(
    false,
  );
});
