// Runs in each frame of an app's view and of its pop-ups, before the page's own scripts.
import { ipcRenderer } from 'electron';
import { PAGE_GRANT_CHANNEL, type PageGrant } from '../shared/page-grant.js';
import { exposeDesktop } from './app/desktop.js';
import { holdSocket } from './app/held-socket.js';
import { provideDialogs } from './app/dialogs.js';
import { watchPageForVerify } from './app/watch-page.js';

/** What the app's own documents get. A sign-in page or a foreign frame gets none of it. */
const FOR_THE_APP: ((grant: PageGrant) => void)[] = [holdSocket, exposeDesktop, watchPageForVerify];

provideDialogs();
const grant = ipcRenderer.sendSync(PAGE_GRANT_CHANNEL) as PageGrant | null;
if (grant?.appOrigin === window.origin) for (const setUp of FOR_THE_APP) setUp(grant);
