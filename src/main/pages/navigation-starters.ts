import { app, webContents, type WebContents } from 'electron';
import type { Shell } from '../shell.js';
import type { Navigation } from './policy.js';

/** As many as a window's history holds. */
const MAX_ADMITTED = 50;

interface Trail {
  starter?: Navigation['starter'];
  isPopup?: boolean;
  /** The addresses that were given the secret, the latest last. */
  admitted: string[];
}

const trails = new WeakMap<WebContents, Trail>();

const withoutFragment = (url: string) => url.split('#', 1)[0] ?? url;

/** A request does not say who started its navigation, so that is noted when it starts. */
export function watchNavigationStarters({ events }: Shell): void {
  // A pop-up may start to load before its opener has heard of it.
  app.on('web-contents-created', (_event, contents) => {
    const trail: Trail = { admitted: [] };
    trails.set(contents, trail);
    let shown = '';
    contents.on('did-start-navigation', ({ isMainFrame, isSameDocument, initiator }) => {
      if (!isMainFrame || isSameDocument) return;
      trail.starter = initiator
        ? { origin: initiator.origin, isTop: !initiator.parent }
        : undefined;
    });
    contents.on('did-navigate', (_navigated, url) => (shown = withoutFragment(url)));
    // An app may tidy its address after a sign-in, and be reloaded there.
    contents.on('did-navigate-in-page', (_navigated, url, isMainFrame) => {
      if (!isMainFrame) return;
      if (trail.admitted.includes(shown)) noteAdmitted(contents, url);
      shown = withoutFragment(url);
    });
  });
  events.on('contents', (contents, role) => {
    const trail = trails.get(contents);
    if (trail) trail.isPopup = role === 'popup';
  });
}

export function navigationOf(contents: WebContents, url: string): Navigation {
  const { starter, isPopup, admitted = [] } = trails.get(contents) ?? {};
  const isNewPopup = isPopup && contents.getURL() === '';
  return {
    starter,
    isRevisit: admitted.includes(withoutFragment(url)),
    possibleOpeners: isNewPopup && !starter ? originsBeside(contents) : [],
  };
}

export function noteAdmitted(contents: WebContents, url: string): void {
  const trail = trails.get(contents);
  if (!trail) return;
  const address = withoutFragment(url);
  const others = trail.admitted.filter((each) => each !== address);
  trail.admitted = [...others, address].slice(-MAX_ADMITTED);
}

const originsBeside = (popup: WebContents): string[] =>
  webContents
    .getAllWebContents()
    .filter((other) => other !== popup && other.session === popup.session)
    .flatMap((other) => other.mainFrame.framesInSubtree.map(({ origin }) => origin));
