const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { createRequire } = require('node:module');

// Its rename waits for Windows' virus scanner to let go of new files.
const { rename: move } = createRequire(require.resolve('electron-builder'))('fs-extra');

/** The payload's files are hard links, which a signature made in place would change everywhere. */
async function unshared(file) {
  fs.copyFileSync(file, `${file}.own`);
  fs.chmodSync(`${file}.own`, fs.statSync(file).mode | 0o200);
  await move(`${file}.own`, file);
  return file;
}

/** Runs the author's `signing.win.command` on one file. No shell reads it. */
async function signByCommand(file, { command: [program, ...words], cwd }) {
  const out = file.replace(/\.\w+$/, '.signed$&');
  const fill = (_match, place, variable) => (place ? { file, out }[place] : process.env[variable]);
  const args = words.map((word) => word.replaceAll(/\{(?:(file|out)|env:(\w+))\}/g, fill));
  const before = fs.readFileSync(file);
  const { status, error } = spawnSync(program, args, { cwd, stdio: 'inherit' });
  // The arguments stay out of the message, as one may be a password.
  if (status !== 0) {
    throw new Error(`signing.win.command failed on ${file}: ${error?.code ?? `status ${status}`}.`);
  }
  if (fs.existsSync(out)) await move(out, file);
  if (before.equals(fs.readFileSync(file))) {
    throw new Error(
      `signing.win.command left ${file} unsigned. It must sign {file} in place, or write {out}.`,
    );
  }
}

module.exports = { move, signByCommand, unshared };
