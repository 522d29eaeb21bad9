import type { Manifest } from '../../config/manifest.js';

export interface Splash {
  /** The preloader may replace the splash. */
  elapsed: Promise<void>;
  /** A ready app may replace it. Only an author who set the duration holds the app back. */
  released: Promise<void>;
}

export function startSplash(
  manifest: Manifest,
  visible: Promise<void>,
  signal: AbortSignal,
): Splash {
  const elapsed = visible.then(
    () =>
      new Promise<void>((resolve) => {
        if (signal.aborted) return;
        const timer = setTimeout(resolve, manifest.config.splash.duration);
        signal.addEventListener('abort', () => clearTimeout(timer));
      }),
  );
  return { elapsed, released: manifest.stated.splashDuration ? elapsed : Promise.resolve() };
}
