// What an app's R or Python code opens in another program.
export const opening = {
  'opening.ask-title': 'Open in another program?',
  'opening.ask-document': '{app} wants to open {name}.',
  'opening.copy-detail': 'You will see a read-only copy. Open it only if you expected it.',
  'opening.ask-address': '{app} has no network, and wants to open this address in your browser.',
  'opening.open': '&Open',
  'opening.cancel': '&Cancel',
  'opening.failed-title': 'Not opened',
  'opening.missing': '{name} was not opened, because there is no such file or address.',
  'opening.not-web': 'This app may open web addresses, but not one that starts with {scheme}',
  'opening.not-document':
    '{name} was not opened. This app may open only documents, such as PDF, CSV or picture files.',
  'opening.too-many': 'This app has opened too many addresses at once. Try again in a moment.',
  'opening.not-copied': '{name} could not be copied for opening. {cause}',
  'opening.no-viewer': 'No program on this computer opened {name}. {cause}',
} as const;
