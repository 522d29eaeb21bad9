import { codeOf, FailureError } from '../../system/failure.js';
import type { Update } from './source.js';

/** A dialog. With an `action`, its other button declines. */
export interface Notice {
  type: 'info' | 'question' | 'error';
  title: string;
  message: string;
  detail?: string;
  action?: string;
  decline?: string;
}

export const CHECK_LABEL = 'Check for &Updates…';

export const progressText = (percent: number) => `Downloading update ${Math.floor(percent)}%`;

/** What the updater says about the app `name`, which now has the version `current`. */
export function updateMessages(name: string, current: string) {
  const named = ({ version }: Update) =>
    version ? `${name} ${version}` : `A new version of ${name}`;
  const failed = (message: string, error: unknown, advice: string): Notice => ({
    type: 'error',
    title: 'Update failed',
    message,
    detail: `${adviceFor(error) ?? advice} You can go on using version ${current}.`,
  });
  const checkConnection = 'Check your internet connection, or try again later.';
  return {
    upToDate: (): Notice => ({
      type: 'info',
      title: 'No update',
      message: `${name} is up to date.`,
      detail: `You have version ${current}.`,
    }),
    available: (update: Update): Notice => ({
      type: 'question',
      title: 'Update available',
      message: `${named(update)} is available.`,
      detail: `You have version ${current}. You can go on working while the update downloads.`,
      action: '&Download',
      decline: '&Later',
    }),
    downloading: (percent: number): Notice => ({
      type: 'info',
      title: 'Downloading update',
      message: `The update is downloading: ${Math.floor(percent)}% so far.`,
      action: '&Stop Download',
      decline: '&Continue',
    }),
    ready: (update: Update, installsAtQuit: boolean): Notice => ({
      type: 'question',
      title: 'Update ready',
      message: `${named(update)} is ready to install.`,
      detail: `Save your work before you restart. ${
        installsAtQuit
          ? 'If you wait, it is installed when you quit.'
          : 'If you wait, Check for Updates offers it again.'
      }`,
      action: '&Restart Now',
      decline: '&Later',
    }),
    checkFailed: (error: unknown) => failed('Could not check for updates.', error, checkConnection),
    downloadFailed: (error: unknown) =>
      failed('The update could not be downloaded.', error, checkConnection),
    installFailed: (error: unknown) =>
      failed('The update could not be installed.', error, 'The log has the details.'),
  };
}

function adviceFor(error: unknown): string | undefined {
  if (error instanceof FailureError) return error.message;
  const code = codeOf(error);
  if (code === 'ERR_CHECKSUM_MISMATCH') return 'The download was damaged, and has been discarded.';
  return code === 'ENOSPC' ? 'The disk is full. Free some space, then try again.' : undefined;
}
