export const packages = {
  'progress.preparing-installation': 'Preparing the installation',
  'progress.installing-packages': 'Installing packages',
  'progress.installing-package': 'Installing {name} ({number} of {total})',
  'progress.building-package': 'Building {name}',
  'progress.compiling-packages': 'Compiling packages',

  'label.package': 'The package {name}',
  'label.packages': 'The packages {names}',
  'label.packages-and-more': 'The packages {names} and {count} more',
  'label.app-packages': "The app's packages",
  'label.its-packages': 'its packages',
  'label.package-list': 'the package list',

  'failure.package-missing': 'The app needs the package {name}, which is not installed.',
  'failure.install-declined': 'The app cannot start without its packages.',
  'failure.pandoc-missing': 'The app needs pandoc, and no place to download it from is known.',
  'failure.install-failed': '{what} could not be installed.',
  'failure.install-disk-full': '{what} could not be installed: the disk is full.',
  'failure.install-no-compiler':
    '{what} could not be installed: it has to be compiled, and this computer has no compiler.',
  'failure.install-system-library':
    '{what} could not be installed: it needs a system library that this computer lacks ({file}).',
  'failure.install-certificate':
    "{what} could not be installed: the package server's certificate is not trusted.",
  'failure.install-refused': '{what} could not be installed: the package server refused access.',
  'failure.install-no-network':
    '{what} could not be installed: the package server could not be reached.',
  'failure.install-runtime-version':
    '{what} could not be installed: it needs another version of {language}.',
  'failure.install-not-found':
    '{what} could not be installed: the package server does not have it in a fitting version.',
  'failure.install-conflict':
    '{what} could not be installed: the versions that the app asks for do not fit together.',
  'failure.install-no-installer':
    '{what} could not be installed: this Python has no installer, and none could be downloaded.',

  'advice.list-package':
    "Please tell the app's author, who can add {name} to {list} in the app's config file.",
  'advice.install-declined':
    'Try again, and agree to the installation. Nothing else on this computer is changed.',
  'advice.install-apple-tools':
    'Install Apple\'s developer tools ("xcode-select --install"), then try again.',
  'advice.install-pandoc': 'Install pandoc from https://pandoc.org, then try again.',
  'advice.install-rtools':
    'Install Rtools from https://cloud.r-project.org/bin/windows/Rtools/, then try again.',
  'advice.install-microsoft-tools': 'Install the Microsoft C++ Build Tools, then try again.',
  'advice.install-build-tools':
    'Install the build tools (on Debian and Ubuntu: "sudo apt install build-essential {headers}"), then try again.',
  'advice.install-library-windows': 'Install the software that provides {file}, then try again.',
  'advice.install-library-mac':
    'Install the software that provides {file} with Homebrew, then try again.',
  'advice.install-library-linux':
    'Install the software that provides {file} with your package manager, then try again.',
  'advice.install-certificate':
    "Check this computer's date, or ask whoever runs your network. Then try again.",
  'advice.install-refused': "If you have no sign-in for it, send the details to the app's author.",
  'advice.install-current-runtime':
    "Install a current {language}, or send the details to the app's author.",
  'advice.install-report': "Please send the details to the app's author.",
  'advice.install-pip':
    'Check your internet connection, or install pip ("sudo apt install python3-venv"). Then try again.',
} as const;
