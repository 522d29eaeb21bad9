import type { Language } from './states.js';

export interface AppCard {
  id: string;
  name: string;
  description: string | null;
  language: Language;
  iconUrl: string | null;
}

/** All that the lifecycle page needs beside the state. It never changes during a launch. */
export interface Appearance {
  name: string;
  isSuite: boolean;
  apps: AppCard[];
}
