import { setTimeout as delay } from 'node:timers/promises';
import type { WebFrameMain } from 'electron';
import { PAGE_WATCH, type PageReport } from '../../shared/verification.js';
import { TIMED_OUT, within } from '../../system/waiting.js';
import { callSource } from '../pages/probes.js';
import type { OpenPage } from '../shell.js';
import { openNextTab } from './tabs.js';

const POLL_MS = 50;
/** How long an empty or failed output is given to change. Most such delays start with the session. */
const PATIENCE_MS = { firstView: 3000, tab: 1200 };
const ANSWER_MS = 2000;
/** Time for a page that reloads itself to go, and for the backend to print why its session ended. */
const CLOSING_MS = 1000;
const LONGEST_FAULT = 1000;

/** Goes through an app's first view and then each of its tabs, and collects what fails. */
export class Inspection {
  /** By cause, so that an output that is on each tab is named once. */
  private readonly found = new Map<string, string>();
  private views = 0;
  private reports: PageReport[] = [];
  private isStuck = false;
  /** The tab that was opened last. */
  tab?: string;
  /** When the first view was complete. */
  renderedAt?: number;

  constructor(
    private readonly page: OpenPage,
    private readonly isShown: () => boolean,
  ) {}

  get faults(): string[] {
    return [...this.found.values()];
  }

  addFault(fault: string): void {
    const words = fault.trim().slice(0, LONGEST_FAULT);
    const place = this.tab === undefined ? '' : ` (on the tab "${this.tab}")`;
    if (!this.found.has(words)) this.found.set(words, words + place);
  }

  /** Waits until the view is complete. Gives false if a session ends instead. */
  async settle(): Promise<boolean> {
    let closedAt: number | undefined;
    for (; !this.page.contents.isDestroyed(); await delay(POLL_MS)) {
      await this.look();
      const { reports } = this;
      const isClosed = reports.some(({ session }) => session === 'closed');
      closedAt = isClosed ? (closedAt ?? performance.now()) : undefined;
      if (closedAt && performance.now() - closedAt > CLOSING_MS) return false;
      const open = reports.filter(({ session }) => session === 'open');
      const isSettled = !this.isStuck && reports.every((report) => report.isSettled);
      const errorPages = reports.flatMap(({ errorPage }) => errorPage ?? []);
      if (!isSettled || !this.isShown() || open.length + errorPages.length === 0) continue;
      this.renderedAt ??= performance.now() - Math.min(...open.map(({ quietMs }) => quietMs), 3000);
      for (const words of errorPages) this.addFault(`A page of the app failed. ${words}`);
      this.addFailedOutputs();
      return true;
    }
    return false;
  }

  addFailedOutputs(): void {
    for (const output of this.reports.flatMap(({ failed }) => failed)) {
      this.addFault(`An output failed. ${output}`);
    }
  }

  /** Gives false once each tab has been open. A frame's tabs come before those that could hide it. */
  async openNextTab(): Promise<boolean> {
    for (const frame of this.frames().toReversed()) {
      const label: unknown = await frame.executeJavaScript(callSource(openNextTab)).catch(() => {});
      if (typeof label !== 'string') continue;
      this.tab = label;
      this.views++;
      return true;
    }
    return false;
  }

  /** What is still awaited, as the end of a sentence. */
  get obstacle(): string {
    const place = this.tab === undefined ? '' : ` on the tab "${this.tab}"`;
    if (this.isStuck) return `a script still kept the page from answering${place}`;
    if (!this.reports.some(({ session }) => session === 'open')) return 'Shiny had not connected';
    const ids = this.reports.flatMap(({ working }) => working).join(', ');
    return `its outputs had not rendered${place}${ids && `: ${ids}`}`;
  }

  private frames(): WebFrameMain[] {
    const { contents, policy } = this.page;
    if (contents.isDestroyed()) return [];
    return contents.mainFrame.framesInSubtree.filter(({ origin }) => origin === policy.appOrigin);
  }

  private async look(): Promise<void> {
    const patience = this.views === 0 ? PATIENCE_MS.firstView : PATIENCE_MS.tab;
    const source = `window.${PAGE_WATCH}?.(${this.views}, ${patience})`;
    const ask = async (frame: WebFrameMain) =>
      (await frame.executeJavaScript(source)) as PageReport | undefined;
    // A frame that is navigating fails, or never answers. The next round finds its successor.
    const answers = await within(ANSWER_MS, Promise.all(this.frames().map(ask))).catch(() => []);
    this.isStuck = answers === TIMED_OUT;
    if (answers === TIMED_OUT) return;
    this.reports = [...answers].flatMap((report) => report ?? []);
    for (const error of this.reports.flatMap(({ thrown }) => thrown)) {
      this.addFault(`A script of the page failed. ${error}`);
    }
  }
}
