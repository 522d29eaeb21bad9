export const downloads = {
  'progress.downloading': 'Downloading {what}',
  'progress.downloading-size': 'Downloading {what}, {size}',
  'progress.unpacking': 'Unpacking {what}',
  'progress.waiting-for-cache': 'Waiting for another app to set up {what}',

  'failure.download-failed': '{what} could not be downloaded.',
  'failure.download-untrusted': '{what} could not be downloaded.',
  'failure.download-insecure': 'A download was refused, because its connection is not encrypted.',
  'failure.download-missing': '{what} is not at the address that it should be downloaded from.',
  'failure.download-refused': 'The download of {what} was refused.',
  'failure.download-checksum':
    'The copy of {what} is not the one that the app expects, so it was not used.',
  'failure.archive-missing': 'The archive of {what} is missing.',
  'failure.archive-too-large': '{what} is larger than allowed.',
  'failure.archive-damaged': '{what} could not be unpacked.',

  'advice.download-untrusted':
    "The server's certificate is not trusted. Check this computer's date, or ask whoever runs your network.",
  'advice.download-refused':
    "If your network needs a sign-in or blocks downloads, try another one. Otherwise send the details to the app's author.",
  'advice.download-checksum':
    "Try again, on another network if you can. If it keeps happening, send the details to the app's author.",
  'advice.archive-missing':
    "If it is on a network drive, connect that drive and try again. Otherwise tell the app's author.",
} as const;
