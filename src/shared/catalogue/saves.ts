export const saves = {
  'saves.title': 'Your files',
  'saves.failed': '{file} could not be saved.',
  'saves.kept': 'Your work is not lost. A copy is in {folder}.',
  'saves.not-kept': 'Save it again, in another place.',
  'saves.taken': {
    one: 'The app also saved {names}, which exists already. Replace it?',
    other: 'The app also saved {names}, which exist already. Replace them?',
  },
  'saves.diverted': 'For now, the new version is in {folder} as {names}.',
  'saves.replace': '&Replace',
  'saves.keep-both': '&Keep Both',

  'failure.link-out-of-reach': '{link} is a link that leads outside the folders of the app.',
  'advice.remove-link':
    'The app itself may have made it, so it is not followed. Remove the link, or use the place that it leads to.',
} as const;
