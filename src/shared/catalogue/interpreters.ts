export const interpreters = {
  'origin.app-environment': "The app's environment",
  'origin.login-shell': 'Login shell',
  'origin.system': 'System',
  'origin.user': 'This user',
  'origin.program-files': 'Program Files',
  'origin.registry': 'Windows registry',
  'origin.python-launcher': 'Python launcher',
  'origin.r-framework': 'R framework',

  'progress.finding-runtime': 'Looking for {language}',
  'label.version-list': 'the list of {language} versions',

  'failure.runtime-missing': 'This app needs {language}, which was not found on this computer.',
  'failure.runtime-broken': '{language} is on this computer, but it does not start.',
  'failure.runtime-version':
    'This app needs another version of {language} ({wanted}) than this computer has ({found}).',
  'failure.runtime-unavailable': 'There is no build of {what} to download for {system} on {arch}.',
  'failure.runtime-list-unreadable': 'What came from {url} is not the list that belongs there.',
  'failure.bundled-runtime-missing': 'The copy of {what} that comes with this app is missing.',
  'failure.downloaded-runtime-broken':
    'The {language} that was downloaded for this app does not start on this computer.',

  'advice.install-runtime': 'Install {language} from {url} and try again.',
  'advice.install-runtime-linux':
    'Install {language} with your package manager ("{apt}" or "{dnf}") and try again.',
  'advice.runtime-broken': 'A fresh copy usually cures this. {advice}',
  'advice.runtime-unavailable':
    'In the config file, change {section}.version, or name an archive of your own under {section}.download.',
  'advice.runtime-list-unreadable':
    'If your network needs a sign-in or blocks downloads, try another one.',
  'advice.bundled-runtime-missing':
    'Install the app again. If a virus scanner removed the file, allow it there.',
  'advice.downloaded-runtime-broken':
    "The system may be too old for it, or a virus scanner may block it. Send the details to the app's author.",
} as const;
