export const updates = {
  'update.none-title': 'No update',
  'update.none': '{app} is up to date.',
  'update.current': 'You have version {version}.',
  'update.available-title': 'Update available',
  'update.available': '{app} {version} is available.',
  'update.available-unnumbered': 'A new version of {app} is available.',
  'update.available-detail':
    'You have version {version}. You can go on working while the update downloads.',
  'update.must-move':
    'The app can update itself only from the Applications folder. It restarts once it has moved there.',
  'update.downloading-title': 'Downloading update',
  'update.downloading': 'The update is downloading: {percent}% so far.',
  'update.progress': 'Downloading update {percent}%',
  'update.ready-title': 'Update ready',
  'update.ready': '{app} {version} is ready to install.',
  'update.ready-unnumbered': 'A new version of {app} is ready to install.',
  'update.installs-at-quit':
    'Save your work before you restart. If you wait, it is installed when you quit.',
  'update.offered-again':
    'Save your work before you restart. If you wait, Check for Updates offers it again.',

  'update.ok': 'OK',
  'update.download': '&Download',
  'update.move': '&Move to Applications',
  'update.later': '&Later',
  'update.stop': '&Stop Download',
  'update.continue': '&Continue',
  'update.restart': '&Restart Now',

  'update.failed-title': 'Update failed',
  'update.check-failed': 'Could not check for updates.',
  'update.download-failed': 'The update could not be downloaded.',
  'update.install-failed': 'The update could not be installed.',
  'update.refused': 'The update was refused, since it may not be safe.',
  'update.check-connection': 'Check your internet connection, or try again later.',
  'update.see-log': 'The log has the details.',
  'update.damaged': 'The download was damaged, and has been discarded.',
  'update.go-on': 'You can go on using version {version}.',

  'failure.update-folder-locked': 'The app lies in {folder}, which you may not change.',
  'failure.update-check-unavailable':
    'Flatpak looks for updates every half hour while the app runs, and has reported none.',
  'failure.update-unsupported': 'This version cannot be installed from within the app.',
  'failure.update-refused': 'The app is not allowed to update itself.',
  'failure.update-unsigned': "It does not carry the signature of the app's author.",
  'failure.update-altered': "It was altered, or was not signed with the author's key.",
  'failure.update-foreign': 'It was made for another app, system or release channel.',
  'failure.update-older': 'Its version, {version}, is older than yours.',
  'advice.tell-author-of-update': "If this goes on, tell the app's author.",
  'advice.move-app': 'Move it to a folder of your own, then try again.',
  'advice.check-with-flatpak': 'To look now, open your software centre or run "flatpak update".',
  'advice.update-with-flatpak': 'Update it in your software centre, or run "flatpak update".',
} as const;
