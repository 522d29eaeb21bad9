import { text } from '../../shared/messages.js';
import { codeOf, FailureError } from '../../system/failure.js';
import { RefusedUpdate, type Update } from './source.js';

/** A dialog. With an `action`, its other button declines. */
export interface Notice {
  type: 'info' | 'question' | 'error';
  title: string;
  message: string;
  detail?: string;
  action?: string;
  decline?: string;
}

/** What the updater says about the app, which now has the version `current`. */
export const updateNotices = (app: string, current: string) => ({
  upToDate: (): Notice => ({
    type: 'info',
    title: text('update.none-title'),
    message: text('update.none', { app }),
    detail: text('update.current', { version: current }),
  }),
  available: (update: Update): Notice => ({
    ...offer('available', app, update),
    detail: text('update.available-detail', { version: current }),
    action: text('update.download'),
  }),
  mustMove: (update: Update): Notice => ({
    ...offer('available', app, update),
    detail: text('update.must-move'),
    action: text('update.move'),
  }),
  downloading: (percent: number): Notice => ({
    type: 'info',
    title: text('update.downloading-title'),
    message: text('update.downloading', { percent: Math.floor(percent) }),
    action: text('update.stop'),
    decline: text('update.continue'),
  }),
  ready: (update: Update, installsAtQuit: boolean): Notice => ({
    ...offer('ready', app, update),
    detail: text(installsAtQuit ? 'update.installs-at-quit' : 'update.offered-again'),
    action: text('update.restart'),
  }),
  failed: (step: 'check' | 'download' | 'install', error: unknown): Notice => ({
    type: 'error',
    title: text('update.failed-title'),
    message: text(error instanceof RefusedUpdate ? 'update.refused' : `update.${step}-failed`),
    detail: `${adviceFor(step, error)} ${text('update.go-on', { version: current })}`,
  }),
});

const offer = (stage: 'available' | 'ready', app: string, { version }: Update): Notice => ({
  type: 'question',
  title: text(`update.${stage}-title`),
  message: version
    ? text(`update.${stage}`, { app, version })
    : text(`update.${stage}-unnumbered`, { app }),
  decline: text('update.later'),
});

function adviceFor(step: string, error: unknown): string {
  if (error instanceof FailureError) return error.message;
  if (codeOf(error) === 'ERR_CHECKSUM_MISMATCH') return text('update.damaged');
  if (codeOf(error) === 'ENOSPC')
    return `${text('failure.disk-full')} ${text('advice.free-space')}`;
  return text(step === 'install' ? 'update.see-log' : 'update.check-connection');
}
