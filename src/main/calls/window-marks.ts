import { text } from '../../shared/messages.js';
import { callSource } from '../pages/probes.js';
import { labelArgument, perRun, type Call } from './call.js';

interface Marks {
  title?: string;
  unsaved?: boolean;
  progress?: number;
}

export const setTitle = (call: Call) => markerOf(call)({ title: labelArgument(call, 'title') });

export function setUnsaved(call: Call): boolean {
  const { unsaved } = call.args;
  if (typeof unsaved !== 'boolean') throw new Error('The unsaved mark is true or false.');
  const page = call.shell.window.appContents?.mainFrame;
  // As if the user had acted, or Chromium would reload without asking.
  page?.executeJavaScript(callSource(objectToLeaving, unsaved), true).catch(() => {});
  return markerOf(call)({ unsaved });
}

export function setProgress(call: Call): boolean {
  const progress = call.args.value ?? undefined;
  if (progress === undefined || (typeof progress === 'number' && progress >= 0 && progress <= 1)) {
    return markerOf(call)({ progress });
  }
  throw new Error('Progress is a number from 0 to 1.');
}

/** Gives the way to change the marks that the window shows while this app runs. */
const markerOf = perRun(({ shell: { window, lifecycle }, signal }) => {
  const { base } = window;
  const marks: Marks = {};
  let usualTitle = '';

  function show(): void {
    if (signal.aborted || base.isDestroyed()) return;
    const { title = usualTitle, unsaved = false, progress } = marks;
    const isMac = process.platform === 'darwin';
    base.setTitle(unsaved && !isMac ? text('calls.unsaved-title', { title }) : title);
    if (isMac) base.setDocumentEdited(unsaved);
    if ('progress' in marks) base.setProgressBar(progress ?? -1);
  }
  function mark(change: Marks): boolean {
    Object.assign(marks, change);
    show();
    window.appContents?.off('did-navigate', endSession).once('did-navigate', endSession);
    return true;
  }
  function endSession(): void {
    Object.assign(marks, { unsaved: false, progress: undefined });
    show();
  }

  // With each state the window has just put its own title back.
  const unsubscribe = lifecycle.subscribe(() => {
    if (!base.isDestroyed()) usualTitle = base.getTitle();
    show();
  });
  signal.addEventListener('abort', () => {
    unsubscribe();
    if (process.platform === 'darwin' && !base.isDestroyed()) base.setDocumentEdited(false);
  });
  return mark;
});

/** Runs inside the page, so it must stand alone. Each way of leaving a page heeds this event. */
function objectToLeaving(objects: boolean): void {
  const page = window as Window & { shinydeskUnsaved?: AbortController };
  page.shinydeskUnsaved?.abort();
  const { signal } = (page.shinydeskUnsaved = new AbortController());
  if (objects) addEventListener('beforeunload', (event) => event.preventDefault(), { signal });
}
