import type { WebFrameMain } from 'electron';
import { strategyOf } from '../../backends/strategies.js';
import type { OpenPage } from '../shell.js';
import { isAppAddress } from './policy.js';

/** Shinylive serves the app below a name that is new at each start. */
export const FRAME_FOLDER = /^.*?\/app_[^/]+\//;

/** Whether this is the frame that holds the whole of an app that runs inside the page. */
export function isAppFrame(frame: WebFrameMain, page: Pick<OpenPage, 'app' | 'policy'>): boolean {
  return (
    Boolean(strategyOf(page.app).runsInPage) &&
    frame.parent?.parent === null &&
    isAppAddress(frame.url, page.policy) &&
    FRAME_FOLDER.test(new URL(frame.url).pathname)
  );
}
