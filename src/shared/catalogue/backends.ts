export const backends = {
  'progress.starting-runtime': 'Starting {runtime}',
  'progress.copying-app': "Copying the app's files",

  'failure.start-failed': 'The app stopped while it was starting.',
  'failure.start-timeout': 'The app did not start within {seconds} seconds.',
  'advice.allow-more-time':
    "Close other programs and try again. If it keeps happening, the app's author can allow more time with lifecycle.startup_timeout.",
  'failure.crashed': 'The app stopped unexpectedly.',
  'advice.restart-out-of-memory':
    'Restart it to carry on. The computer may have run out of memory.',
  'failure.runtime-not-started': '{runtime} could not be started.',
  'advice.retry-or-install-anew': 'Try again. If it keeps happening, install {runtime} anew.',
  'failure.project-invalid': 'The project has an error.',
  'advice.mend-and-save': 'Mend what the details name, and save the file.',

  'failure.sandbox-unavailable': 'This app runs only in a sandbox, and that could not be set up.',
  'advice.install-bubblewrap':
    'Install the package "bubblewrap" with your system\'s software tool, then try again.',
  'advice.allow-namespaces':
    'This computer does not let programs make one. Install the app from its deb or rpm package, or ask an administrator to allow user namespaces for bubblewrap.',
  'advice.move-out-of-home': 'Move the app into a folder of its own, then try again.',
  'failure.folder-out-of-reach': 'The app cannot use the folder {folder}.',
  'advice.pick-files':
    "Pick single files, or a folder that the app's author lists in permissions.filesystem.",
} as const;
