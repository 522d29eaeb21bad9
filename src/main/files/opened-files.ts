import { setTimeout as delay } from 'node:timers/promises';
import { messageOf } from '../../system/failure.js';
import { callSource, hasSession, setInput } from '../pages/probes.js';
import type { OpenPage, Shell } from '../shell.js';

const INPUT = 'desktop_open_file';
/** Shiny keeps only the last of the values that reach it together. */
const PAUSE_MS = 250;

/** Gives the way to hand files to the app. They wait until one runs and has a session. */
export function fileOpener(shell: Shell): (files: string[]) => void {
  const waiting: string[] = [];
  let current: OpenPage | undefined;
  let isDelivering = false;

  async function deliverTo({ contents, policy, running }: OpenPage): Promise<void> {
    const frames = contents.mainFrame.framesInSubtree;
    for (const frame of frames.filter(({ origin }) => origin === policy.appOrigin)) {
      if (!(await frame.executeJavaScript(callSource(hasSession))) || isDelivering) continue;
      isDelivering = true;
      try {
        for (let file = waiting.shift(); file !== undefined; file = waiting.shift()) {
          const seenAs = (await running.grantPath?.(file, 'read')) ?? file;
          await frame.executeJavaScript(callSource(setInput, INPUT, seenAs));
          await delay(PAUSE_MS);
        }
      } finally {
        isDelivering = false;
      }
    }
  }

  function deliver(): void {
    if (!current || waiting.length === 0 || shell.lifecycle.state.view !== 'running') return;
    deliverTo(current).catch((error) => shell.log.warn(`No file opened: ${messageOf(error)}`));
  }

  shell.events.on('page', (page) => {
    current = page;
    page.contents.on('dom-ready', deliver);
  });
  shell.lifecycle.subscribe(deliver);
  return (files) => {
    waiting.push(...files);
    deliver();
  };
}
