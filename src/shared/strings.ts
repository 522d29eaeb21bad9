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
    count === 1 ? 'Install one package?' : `Install ${count} packages?`,
  packagesText: (app: string, language: string) =>
    `${app} needs these add-ons for ${language}. They are downloaded once, and what is already on this computer stays as it is.`,
  packagesList: 'Packages to install',
  packageFound: (version: string) => `${version} is here now`,
  packagesDestination: 'They go into',
  install: 'Install',
  runtimeTitle: (language: string) => `Which ${language} should be used?`,
  runtimeText: (app: string, language: string, count: number) =>
    count === 1
      ? `${app} runs on ${language}, and this is the only one on this computer that it can use.`
      : `${app} runs on ${language}, and this computer has more than one. If you are not sure, keep the recommended one. Your choice is remembered.`,
  recommended: 'Recommended',
  continue: 'Continue',

  // Launcher
  chooseApp: 'Choose an app to open.',
  filterApps: 'Filter apps',
  appsFound: (count: number) => (count === 1 ? '1 app' : `${count} apps`),
  noAppsFound: 'No app matches the filter.',

  // Find in page
  findInPage: 'Find in page',
  previousMatch: 'Previous match',
  nextMatch: 'Next match',
  matchCount: (current: number, total: number) =>
    total === 0 ? 'No matches' : `${current} of ${total}`,

  // Electron words the items that have a role, such as Copy. The letter after & goes with Alt.
  menu: {
    file: '&File',
    edit: '&Edit',
    view: '&View',
    apps: '&Apps',
    window: '&Window',
    help: '&Help',
    print: 'Print…',
    savePdf: 'Save as PDF…',
    find: 'Find…',
    findNext: 'Find Next',
    findPrevious: 'Find Previous',
    back: 'Back',
    reload: 'Reload',
    forceReload: 'Force Reload',
    resetZoom: 'Reset Zoom',
    zoomIn: 'Zoom In',
    zoomOut: 'Zoom Out',
    maximize: 'Zoom',
    devTools: 'Toggle Developer Tools',
    documentation: 'Documentation',
    viewLogs: 'View Logs',
    about: 'About',
    openLink: 'Open Link',
    copyLink: 'Copy Link Address',
    copyImage: 'Copy Image',
    saveImage: 'Save Image As…',
  },

  tray: {
    show: 'Show',
    choosing: 'No app is open',
    starting: 'Starting…',
    asking: 'Waiting for your answer',
    running: 'Running',
    failed: 'Stopped by an error',
  },

  about: {
    title: (name: string) => `About ${name}`,
    version: (version: string) => `Version ${version}`,
    author: (name: string) => `By ${name}`,
    website: 'Website',
    email: 'Email',
  },

  leaving: {
    question: 'Leave this page?',
    warning: 'Changes that you made may not be saved.',
    leave: 'Leave',
    stay: 'Stay',
  },

  download: {
    title: (name: string) => `Save ${name}`,
    failedTitle: 'Download failed',
    failed: 'The file could not be saved.',
    failedAdvice: (name: string) =>
      `The app could not make ${name}, or the folder is full or read-only. The log has the details.`,
  },

  printing: {
    title: 'Print',
    failed: 'The page could not be printed.',
    failedAdvice: 'Check that a printer is set up, or save the page as a PDF file.',
    pdfTitle: 'Save as PDF',
    pdfFailed: 'The PDF file could not be saved.',
    pdfFailedAdvice: (file: string) =>
      `Check that there is room for ${file}, and that no other program has it open.`,
  },
} as const;
