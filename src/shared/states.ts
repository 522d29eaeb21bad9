import type { Failure } from './failure.js';

export interface Progress {
  /** The current phase in an end user's words, such as "Downloading R 4.5.1". */
  detail: string;
  /** 0 to 100; absent when the length of the phase is unknown. */
  percent?: number;
}

export type Language = 'r' | 'python';

export const LANGUAGE_NAME = { r: 'R', python: 'Python' } as const;

export interface RuntimeOption {
  executable: string;
  version: string;
  /** Where it was found, such as "Homebrew". */
  origin: string;
}

export interface ConfirmPackages {
  view: 'confirm-packages';
  language: Language;
  /** `installed` is the version found, when that one does not fit. */
  packages: { name: string; wanted?: string; installed?: string }[];
  /** The private folder that they go into. */
  destination: string;
}

export interface PickRuntime {
  view: 'pick-runtime';
  language: Language;
  /** Best first: the first one is the default answer. */
  options: RuntimeOption[];
}

export type Question = ConfirmPackages | PickRuntime;

/** Whether to install, or the index of the chosen runtime. */
export type AnswerTo<Q extends Question> = Q extends ConfirmPackages ? boolean : number;

export function defaultAnswer<Q extends Question>(question: Q): AnswerTo<Q> {
  return (question.view === 'confirm-packages' ? true : 0) as AnswerTo<Q>;
}

export type LifecycleState =
  | { view: 'launcher' }
  | { view: 'splash'; appId: string }
  | ({ view: 'progress'; appId: string } & Progress)
  | (Question & { appId: string })
  | { view: 'running'; appId: string }
  | {
      view: 'error';
      appId: string;
      failure: Failure;
      /** The app had been up, so the way on is a restart and not a retry. */
      wasRunning: boolean;
      canChangeRuntime: boolean;
    }
  | { view: 'stopping' };
