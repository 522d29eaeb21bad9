import { FailureError } from '../../../system/failure.js';

const unavailable = (advice: string, log: string) =>
  new FailureError({
    kind: 'sandbox-unavailable',
    title: 'This app runs only in a sandbox, and that could not be set up.',
    advice,
    log,
  });

export const bubblewrapMissing = () =>
  unavailable(
    'Install the package "bubblewrap" with your system\'s software tool, then try again.',
    'bwrap was not found on the PATH.',
  );

export const bubblewrapRefused = (log: string) =>
  unavailable(
    'This computer does not let programs make one. Install the app from its deb or rpm package, ' +
      'or ask an administrator to allow user namespaces for bubblewrap.',
    log,
  );

export const appHoldsHome = (folder: string) =>
  unavailable(
    'Move the app into a folder of its own, then try again.',
    `The sandbox shows the app's folder, and ${folder} holds the whole home folder.`,
  );
