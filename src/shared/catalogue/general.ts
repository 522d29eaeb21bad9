export const general = {
  'advice.retry-or-report':
    "Try again. If it keeps happening, send the details to the app's author.",
  'advice.report': "Send the details to the app's author.",
  'advice.restart': 'Restart it to carry on.',
  'advice.free-space': 'Free some space, then try again.',
  'advice.check-access': 'Check the permissions of the path named in the details, then try again.',
  'advice.check-connection': 'Check your internet connection and proxy settings, then try again.',

  'failure.disk-full': 'The disk is full.',
  'failure.no-access': 'A file or folder that the app needs is locked or read-only.',
  'failure.unexpected': 'Something unexpected went wrong.',
} as const;
