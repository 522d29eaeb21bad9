// Runs electron-builder in a process of its own, which can be killed and whose output stays apart.
// Arguments: the name of a task, a JSON file with its input, and the file that takes its result.
const fs = require('node:fs');
const { createRequire } = require('node:module');
const path = require('node:path');

const requireBuilderPart = (name) =>
  createRequire(require.resolve('electron-builder'))(`app-builder-lib/out/${name}`);

const tasks = {
  /** Packages the project in the working folder. */
  async pack({ platform, arch, targets, config, payload, fuses }) {
    const { build } = require('electron-builder');
    let unpacked;
    async function afterPack({ appOutDir, packager }) {
      const resources = packager.getResourcesDir(appOutDir);
      for (const name of ['app', 'default_app.asar', 'shinydesk']) {
        fs.rmSync(path.join(resources, name), { recursive: true, force: true });
      }
      // A move, because electron-builder's own copy would drop files and take time.
      fs.renameSync(payload, path.join(resources, 'shinydesk'));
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
    const files = await build({
      [platform]: targets,
      [arch]: true,
      publish: 'never',
      // False says that there are no node_modules to look for.
      config: { ...config, afterPack, beforeBuild: () => false },
    });
    return { ...unpacked, files };
  },

  async appImageTools({ toolset, arch }) {
    const { Arch } = require('electron-builder');
    return requireBuilderPart('toolsets/linux').getAppImageTools(toolset, Arch[arch]);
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
