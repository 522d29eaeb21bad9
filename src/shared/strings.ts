/** Each word that the window, the tray and the menus show. Failures bring their own. */
export const strings = {
  language: { r: 'R', python: 'Python' },

  // Buttons
  retry: 'Retry',
  restart: 'Restart',
  quit: 'Quit',
  cancel: 'Cancel',
  close: 'Close',
  viewLogs: 'View logs',
  copyDetails: 'Copy details',
  copied: 'Copied',
  changeRuntime: (language: string) => `Choose another ${language}`,
  backToLauncher: 'Back to Launcher',

  // Starting and stopping
  progress: 'Progress',
  percent: (value: number) => `${value}%`,
  stopping: 'Shutting down…',
  stoppingDetail: 'This takes only a moment.',

  // Errors
  couldNotStart: (app: string) => `${app} could not start`,
  hasStopped: (app: string) => `${app} has stopped`,
  technicalDetails: 'Technical details',

  // Questions
  packagesTitle: (count: number) =>
    count === 1 ? 'Install one add-on?' : `Install ${count} add-ons?`,
  packagesText: (app: string, language: string) =>
    `${app} needs the ${language} packages below. They are downloaded once, and change nothing else on this computer.`,
  packagesList: 'Packages to install',
  packageFound: (version: string) => `${version} is here now`,
  packagesDestination: 'They go into',
  install: 'Install',
  runtimeTitle: (language: string) => `Which ${language} should be used?`,
  runtimeText: (app: string, language: string) =>
    `${app} runs on ${language}, and this computer has more than one. If you are not sure, keep the recommended one. Your choice is remembered.`,
  recommended: 'Recommended',
  continue: 'Continue',

  // Launcher
  chooseApp: 'Choose an app to open.',
  filterApps: 'Filter apps',
  appsFound: (count: number) => (count === 1 ? '1 app' : `${count} apps`),
  noAppsFound: 'No app matches the filter.',
} as const;
