// Runs electron-builder in a process of its own, which can be killed and whose output stays apart.
// Arguments: the name of a task, a JSON file with its input, and the file that takes its result.
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');
const { move, signByCommand, unshared } = require('./signing.cjs');

const requireBuilderPart = (name) =>
  createRequire(require.resolve('electron-builder'))(`app-builder-lib/out/${name}`);

const LICENCES = {
  LICENSE: 'LICENSE.electron.txt',
  'LICENSES.chromium.html': 'LICENSES.chromium.html',
};

/** A zip has each file's time beside its content, so new times would change most of its blocks. */
function setTime(folder, time) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) setTime(file, time);
    else fs.lutimesSync(file, time, time);
  }
  fs.utimesSync(folder, time, time);
}

const tasks = {
  /** Packages the project in the working folder. */
  async pack({ platform, arch, targets, config, payload, toSign, fuses, time }) {
    const { build } = require('electron-builder');
    if (toSign?.command) config.win.signtoolOptions.sign = (job) => signByCommand(job.path, toSign);
    let unpacked;
    async function afterPack({ appOutDir, packager }) {
      const resources = packager.getResourcesDir(appOutDir);
      for (const name of ['app', 'default_app.asar', 'shinydesk']) {
        fs.rmSync(path.join(resources, name), { recursive: true, force: true });
      }
      // A move, because electron-builder's own copy would drop files and take time.
      await move(payload, path.join(resources, 'shinydesk'));
      for (const name of toSign?.files ?? []) {
        const file = path.join(appOutDir, name);
        if (fs.existsSync(file)) await packager.signIf(await unshared(file));
      }
      // electron-builder copies only the bundle of an unpacked Electron, and these lie beside it.
      for (const [from, to] of platform === 'mac' ? Object.entries(LICENCES) : []) {
        const file = path.join(config.electronDist, from);
        if (fs.existsSync(file)) fs.copyFileSync(file, path.join(resources, to));
      }
      const name = packager.executableName ?? packager.appInfo.productFilename;
      // On macOS, a name that ends so would be taken for one of Electron's helpers.
      const macName = name.replace(/ Helper$/, '');
      const executable = path.join(
        appOutDir,
        { linux: name, win: `${name}.exe`, mac: `${name}.app/Contents/MacOS/${macName}` }[platform],
      );
      const program = platform === 'mac' ? path.join(appOutDir, `${name}.app`) : executable;
      // Relative, because ".app" anywhere in the path is taken for a macOS bundle.
      await require('@electron/fuses').flipFuses(path.relative('.', program), fuses);
      unpacked = { folder: appOutDir, executable: path.relative(appOutDir, executable) };
    }
    const setTimes = () => time && setTime(unpacked.folder, new Date(time));
    const files = await build({
      [platform]: targets,
      [arch]: true,
      publish: 'never',
      // False says that there are no node_modules to look for.
      config: { ...config, afterPack, artifactBuildStarted: setTimes, beforeBuild: () => false },
    });
    setTimes();
    return { ...unpacked, files };
  },

  /** Gives the tools' paths, or why their server is absent. Any other failure is an error. */
  async appImageTools({ toolset, arch }) {
    const { Arch } = require('electron-builder');
    try {
      return await requireBuilderPart('toolsets/linux').getAppImageTools(toolset, Arch[arch]);
    } catch (error) {
      // A slow server, a broken transfer and a wrong checksum have other names.
      if (!['RequestError', 'HTTPError'].includes(error.name)) throw error;
      return { absent: error.message || error.code };
    }
  },

  /** Appends the map by which an update downloads only the blocks that changed. */
  appendBlockMap: ({ file }) =>
    requireBuilderPart('targets/differentialUpdateInfoBuilder').appendBlockmap(file),
};

const [task, input, output] = process.argv.slice(2);
tasks[task](JSON.parse(fs.readFileSync(input, 'utf8'))).then(
  (result) => fs.writeFileSync(output, JSON.stringify(result)),
  (error) => {
    console.error(process.env.DEBUG ? error : error.message);
    process.exit(1);
  },
);
