import { app } from 'electron';
import { fileOpener } from '../files/opened-files.js';
import type { Shell } from '../shell.js';
import { isLaunchRequest, type LaunchRequest } from './launch-request.js';

/** Serves the first launch's files, and each later launch. macOS tells of files before `ready`. */
export function serveLaunches(first: LaunchRequest, whenShell: Promise<Shell>): void {
  const whenOpener = whenShell.then(fileOpener);
  const serve = async ({ appId, files }: LaunchRequest) => {
    const shell = await whenShell;
    shell.window.raise();
    const open = await whenOpener;
    if (appId) shell.lifecycle.open(appId, () => open(files));
    else open(files);
  };
  void whenOpener.then((open) => open(first.files));
  app.on('second-instance', (_event, _argv, _cwd, request) => {
    void serve(isLaunchRequest(request) ? request : { files: [] });
  });
  app.on('open-file', (event, file) => {
    event.preventDefault();
    void serve({ files: [file] });
  });
  app.on('activate', () => void serve({ files: [] }));
}
