export const backends = {
  'progress.starting-runtime': 'Starting {runtime}',

  'failure.start-failed': 'The app stopped while it was starting.',
  'failure.start-timeout': 'The app did not start within {seconds} seconds.',
  'advice.allow-more-time':
    "Close other programs and try again. If it keeps happening, the app's author can allow more time with lifecycle.startup_timeout.",
  'failure.crashed': 'The app stopped unexpectedly.',
} as const;
