export const shinylive = {
  'progress.converting': 'Converting {app} for Shinylive',
  'progress.downloading-shinylive': 'Downloading Shinylive',
  'shinylive.site': 'the Shinylive site',
  'shinylive.download-failed': 'The file could not be made. The log has the details.',

  'failure.site-incomplete': 'A file that the app needs is missing.',
  'advice.install-site-again':
    "Install the app again. If that does not help, send the details to the app's author.",
  'failure.site-not-written': '{file} could not be written.',
  'advice.free-space-for-site': 'Free some space on the disk, then try again.',
  'failure.conversion-failed': '{app} could not be converted for Shinylive: {cause}',
  'advice.other-strategy':
    'Instead, choose a strategy that needs no conversion: --strategy bundled ships the runtime with the app, and --strategy system uses the one on the computer.',
  'advice.remedy-or-other-strategy':
    '{remedy} Or choose a strategy that needs no conversion: --strategy bundled ships the runtime with the app, and --strategy system uses the one on the computer.',
} as const;
