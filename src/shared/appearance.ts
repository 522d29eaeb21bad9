import type { Language, LifecycleState } from './states.js';

export type View = LifecycleState['view'];

export interface AppCard {
  id: string;
  name: string;
  description: string | null;
  language: Language;
  iconUrl: string | null;
}

/** The author's CSS colours for one theme. Null leaves the choice to the page. */
export interface Theme {
  background: string | null;
  foreground: string | null;
  primary: string | null;
  logoUrl: string | null;
}

/** All that the lifecycle page needs beside the state. It never changes during a launch. */
export interface Appearance {
  name: string;
  description: string | null;
  isSuite: boolean;
  apps: AppCard[];
  light: Theme;
  dark: Theme;
  font: { family: string | null; files: { url: string; weight: string; style: string }[] };
  splash: {
    text: string;
    textColor: string;
    isTextColorStated: boolean;
    background: string | null;
  };
  preloader: {
    style: 'spinner' | 'bar' | 'dots';
    message: string;
    background: string | null;
    showsDetail: boolean;
  };
  errorShowsLog: boolean;
  /** The addresses of the author's own HTML, by the view that it replaces. */
  customPages: Partial<Record<View, string>>;
}

/** The theme of a view, with the background that the view's own key gives it. */
export function themeOf(appearance: Appearance, view: View, prefersDark: boolean) {
  // An author's HTML is written for a light page, unless the author has said otherwise.
  const dark = prefersDark && !appearance.customPages[view];
  const theme = dark ? appearance.dark : appearance.light;
  const own = { splash: appearance.splash, progress: appearance.preloader }[view as string];
  const plain = dark ? '#0f172a' : '#f8fafc';
  return { ...theme, plain, background: own?.background ?? theme.background ?? plain };
}
