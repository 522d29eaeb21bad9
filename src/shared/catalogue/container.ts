export const container = {
  'progress.finding-any-engine': 'Looking for Docker or Podman',
  'progress.finding-engine': 'Looking for {engine}',
  'progress.refreshing-image': 'Looking for a newer image',
  'progress.pulling-image': "Downloading the app's image",
  'progress.pulling-layers': "Downloading the app's image ({done} of {count} layers)",
  'progress.building-image': "Setting up the app's image. This is needed only once",
  'progress.starting-container': 'Starting the container',

  'failure.engine-missing': 'This app needs Docker or Podman, and neither is installed.',
  'failure.named-engine-missing': 'This app needs {engine}, which is not installed.',
  'advice.install-any-engine':
    'Install Docker from docker.com or Podman from podman.io, then try again.',
  'advice.install-docker': 'Install Docker from docker.com, then try again.',
  'advice.install-podman': 'Install Podman from podman.io, then try again.',
  'failure.engine-not-running': '{engine} is installed, but it is not running.',
  'advice.start-docker': 'Open Docker Desktop and wait until it is ready, then try again.',
  'advice.start-docker-on-linux':
    'Open Docker Desktop, or run "sudo systemctl start docker", then try again.',
  'advice.start-podman': 'Open Podman Desktop, or run "podman machine start", then try again.',
  'advice.start-podman-on-linux':
    'Run "podman info" in a terminal and mend what it reports, then try again.',
  'failure.engine-no-permission': 'You do not have permission to use {engine}.',
  'advice.join-group':
    'Ask an administrator to add you to the group "{group}", then sign out and in again.',
  'advice.ask-for-socket':
    'Ask an administrator to give you access to the socket named in the details.',
  'failure.engine-remote': 'The container engine that is set up here is not on this computer.',
  'advice.use-local-engine':
    'Start Docker or Podman on this computer, or unset DOCKER_HOST, then try again.',
  'failure.engine-gone': '{engine} stopped while the app was using it.',
  'advice.check-engine': 'Make sure that {engine} is running, then try again.',

  'failure.image-pull-failed': 'The image {image} could not be downloaded.',
  'advice.pull-free-space': 'Free some disk space, then try again.',
  'advice.pull-other-platform':
    "It is not made for this kind of computer. Ask the app's author for a {platform} image.",
  'advice.pull-sign-in': 'Sign in with "{command}" in a terminal, then try again.',
  'advice.pull-no-such-image':
    "The registry has no such image. The app's author should check its name and tag.",
  'advice.pull-check-connection': 'Check the internet connection, then try again.',
  'failure.image-build-failed': "The app's image could not be set up.",
  'advice.retry-image-build':
    "Check the internet connection and the free disk space, then try again. If it keeps happening, send the details to the app's author.",

  'failure.container-refused': "{engine} could not start the app's container.",
  'failure.volume-missing': 'The app needs the folder {folder}, which does not exist.',
  'advice.create-volume':
    "Create or connect it, then try again. The app's author names it in container.volumes.",
  'failure.network-not-enforceable':
    'This app must run without a network, and that cannot be made sure of here.',
  'advice.use-base-image':
    "The app's author can name the image as container.base_image, or allow the network.",
  'advice.use-linux-engine':
    'Use Docker Engine or Podman directly on Linux, or ask the author to allow the network.',
} as const;
