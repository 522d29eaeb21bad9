import type { Failure } from '../../../shared/failure.js';
import type { EngineName } from './candidates.js';
import { ENGINE_LABELS } from './engine.js';

export function notInstalled(wanted: EngineName | null, log: string): Failure {
  const [title, address] = {
    docker: ['Docker, which is not installed', 'Docker from docker.com'],
    podman: ['Podman, which is not installed', 'Podman from podman.io'],
    either: [
      'Docker or Podman, and neither is installed',
      'Docker from docker.com or Podman from podman.io',
    ],
  }[wanted ?? 'either'];
  return {
    kind: 'engine-missing',
    title: `This app needs ${title}.`,
    advice: `Install ${address}, then try again.`,
    log,
  };
}

export function notRunning(name: EngineName, platform: NodeJS.Platform, log: string): Failure {
  return {
    kind: 'engine-not-running',
    title: `${ENGINE_LABELS[name]} is installed, but it is not running.`,
    advice: `${howToStart(name, platform)}, then try again.`,
    log,
  };
}

export function noPermission(name: EngineName, platform: NodeJS.Platform, log: string): Failure {
  const group = platform === 'win32' ? 'docker-users' : 'docker';
  const remedy =
    name === 'docker' && platform !== 'darwin'
      ? `add you to the group "${group}", then sign out and in again`
      : 'give you access to the socket named in the details';
  return {
    kind: 'engine-no-permission',
    title: `You do not have permission to use ${ENGINE_LABELS[name]}.`,
    advice: `Ask an administrator to ${remedy}.`,
    log,
  };
}

export const notLocal = (log: string): Failure => ({
  kind: 'engine-remote',
  title: 'The container engine that is set up here is not on this computer.',
  advice: 'Start Docker or Podman on this computer, or unset DOCKER_HOST, then try again.',
  log,
});

export function engineGone(name: EngineName, log: string): Failure {
  return {
    kind: 'engine-gone',
    title: `${ENGINE_LABELS[name]} stopped while the app was using it.`,
    advice: `Make sure that ${ENGINE_LABELS[name]} is running, then try again.`,
    log,
  };
}

function howToStart(name: EngineName, platform: NodeJS.Platform): string {
  if (name === 'podman') {
    return platform === 'linux'
      ? 'Run "podman info" in a terminal and mend what it reports'
      : 'Open Podman Desktop, or run "podman machine start"';
  }
  return platform === 'linux'
    ? 'Open Docker Desktop, or run "sudo systemctl start docker"'
    : 'Open Docker Desktop and wait until it is ready';
}
