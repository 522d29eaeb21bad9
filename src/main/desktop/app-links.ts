import { clipboard } from 'electron';
import { strategyOf } from '../../backends/strategies.js';
import { text } from '../../shared/messages.js';
import { addressOf, placeOf, type Place } from '../launch/app-link.js';
import { FRAME_FOLDER, isAppFrame } from '../pages/app-frame.js';
import { callSource, goTo } from '../pages/probes.js';
import type { OpenPage, Shell } from '../shell.js';
import { askForText, dismissTextBox } from './text-box.js';

let current: OpenPage | undefined;
let waiting: Place | undefined;

/** Called before the first page. A link waits until an app runs. */
export function setUpAppLinks(shell: Shell): void {
  shell.events.on('page', (page) => {
    current = page;
    if (!waiting || strategyOf(page.app).runsInPage) return;
    // As the first page, so that the app starts one session and not two.
    page.startUrl = addressOf(waiting, page.running.url);
    waiting = undefined;
  });
  shell.lifecycle.subscribe(() => deliver(shell));
}

/** Opens a bookmark's link, or any other to a page of the app. Gives false if it is none. */
export function openAppLink(shell: Shell, link: string): boolean {
  const place = placeOf(link);
  if (!place) return false;
  waiting = place;
  deliver(shell);
  return true;
}

/** The menu's way to open one. */
export async function askForAppLink(shell: Shell): Promise<void> {
  const page = shell.window.appContents;
  if (!page || shell.lifecycle.state.view !== 'running') return;
  const title = text('bookmark.title');
  const copied = await Promise.resolve(clipboard.readText());
  const suggestion = placeOf(copied) ? copied.trim() : '';
  let typed = await askForText(shell, page, { title, message: text('bookmark.ask'), suggestion });
  while (typed !== null && !openAppLink(shell, typed)) {
    const message = text('bookmark.not-ours');
    typed = await askForText(shell, page, { title, message, suggestion: typed });
  }
}

function deliver({ lifecycle }: Shell): void {
  const [page, place] = [current, waiting];
  if (!page || !place || lifecycle.state.view !== 'running') return;
  waiting = undefined;
  const { contents, running } = page;
  dismissTextBox(contents);
  const frame = contents.mainFrame.frames.find((each) => isAppFrame(each, page));
  if (!frame) return void contents.loadURL(addressOf(place, running.url)).catch(() => {});
  const [folder] = FRAME_FOLDER.exec(new URL(frame.url).pathname)!;
  const pathname = folder + place.pathname.replace(FRAME_FOLDER, '').replace(/^\//, '');
  const address = addressOf({ ...place, pathname }, frame.url);
  frame.executeJavaScript(callSource(goTo, address)).catch(() => {});
}
