import { app } from 'electron';
import { openAppLink } from '../desktop/app-links.js';
import { fileOpener } from '../files/opened-files.js';
import type { Shell } from '../shell.js';
import { isLaunchRequest, type LaunchRequest } from './launch-request.js';

/** Serves the first launch's files and link, and each later launch. macOS tells of files before `ready`. */
export function serveLaunches(first: LaunchRequest, whenShell: Promise<Shell>): void {
  const whenOpener = whenShell.then(fileOpener);
  const serve = async ({ appId, files, link }: LaunchRequest) => {
    const shell = await whenShell;
    shell.window.raise();
    const open = await whenOpener;
    const deliver = () => {
      if (link) openAppLink(shell, link);
      open(files);
    };
    if (appId) shell.lifecycle.open(appId, deliver);
    else deliver();
  };
  void whenOpener.then((open) => open(first.files));
  void whenShell.then((shell) => first.link && openAppLink(shell, first.link));
  app.on('second-instance', (_event, _argv, _cwd, request) => {
    void serve(isLaunchRequest(request) ? request : { files: [] });
  });
  app.on('open-file', (event, file) => {
    event.preventDefault();
    void serve({ files: [file] });
  });
  app.on('activate', () => void serve({ files: [] }));
}
