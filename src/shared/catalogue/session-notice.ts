export const sessionNotice = {
  'notice.title': 'The session has ended',
  'notice.advice': 'You can still read and copy what is on the page. Reload starts it afresh.',
  'notice.last-error': 'The last error',
  'notice.reload': 'Reload',
} as const;
