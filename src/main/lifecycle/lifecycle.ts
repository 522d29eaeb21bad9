import type { RunningApp, Spare } from '../../backends/backend.js';
import type { AppSpec, Manifest } from '../../config/manifest.js';
import { failure as failureOf, type Failure } from '../../shared/failure.js';
import type { AnswerTo, LifecycleState, Progress, Question } from '../../shared/states.js';
import { FailureError, toFailure } from '../../system/failure.js';
import type { TaskContext } from '../../system/task-context.js';
import { deferred, unlessAborted } from '../../system/waiting.js';
import { startSplash, type Splash } from './splash.js';

/** An app's page, loading behind the lifecycle view. */
export interface AppPage {
  /** Resolves once there is something to show. */
  ready: Promise<void>;
  /** Resolves if the page cannot load, or its renderer dies. */
  failed: Promise<Failure>;
  /** Resolves if the top page closes itself, and tells whether it was the app's or a sign-in page. */
  closedItself: Promise<{ byApp: boolean }>;
  /** False if a page has unsaved work and the user stays. The signal withdraws the question. */
  mayLeave(signal: AbortSignal): Promise<boolean>;
  /** The user has reloaded, and the new page has no session yet. */
  isReloading(): boolean;
  /** An error has ended the session of an author's own image, so its exit was not the user's wish. */
  stoppedAtError(): boolean;
  close(): void;
}

export interface LifecyclePorts {
  start(
    app: AppSpec,
    controls: Pick<TaskContext, 'signal' | 'report' | 'ask'>,
    spare?: Spare,
  ): Promise<RunningApp>;
  /** `apps` are in the order of their likelihood. It never rejects. */
  startSpare(apps: AppSpec[], signal: AbortSignal): Promise<Spare>;
  openPage(app: AppSpec, running: RunningApp): AppPage;
  canChangeRuntime(app: AppSpec): boolean;
  forgetRuntimeChoice(app: AppSpec): void;
  /** Resolves once the user can see the window. */
  visible: Promise<void>;
  /** A lone app has ended on purpose. */
  quit(): void;
}

/** A sign-in page may close itself each time that the app sends the user there. */
const MAX_REOPENINGS = 3;
const STOPPED_AT_ERROR = failureOf('crashed', { advice: 'advice.restart' });

/** The one state machine. Window, tray and log only render its state. */
export class Lifecycle {
  #state: LifecycleState = { view: 'launcher' };
  #listeners = new Set<(state: LifecycleState) => void>();
  #attempt = new AbortController();
  /** Resolves once nothing of any earlier attempt is left. */
  #settled: Promise<void> = Promise.resolve();
  #answer: ((value: boolean | number) => void) | undefined;
  #running: RunningApp | undefined;
  #page: AppPage | undefined;
  #spare: Spare | undefined;
  #lastApp: AppSpec | undefined;
  #stopped = new AbortController();
  /** All who want to leave meanwhile share one question. */
  #leaving: Promise<boolean> | undefined;

  constructor(
    private readonly manifest: Manifest,
    private readonly ports: LifecyclePorts,
  ) {}

  get state(): LifecycleState {
    return this.#state;
  }

  /** The app that the state is about. */
  get app(): AppSpec | undefined {
    return 'appId' in this.#state ? this.#find(this.#state.appId) : undefined;
  }

  get running(): RunningApp | undefined {
    return this.#running;
  }

  /** Calls the listener with the current state, then on each change. */
  subscribe(listener: (state: LifecycleState) => void): () => void {
    this.#listeners.add(listener);
    listener(this.#state);
    return () => this.#listeners.delete(listener);
  }

  /** The first step of a launch: the lone or named app behind its splash, else the launcher. */
  begin(appId?: string): void {
    const app = this.manifest.isSuite ? this.#find(appId) : this.manifest.apps[0];
    if (app) this.#start(app, this.manifest.config.splash.enabled);
    else this.#keepSpare();
  }

  /** `next` is called unless the user stays with another app's unsaved work. */
  open(appId: string, next?: () => void): void {
    const app = this.#find(appId);
    if (!app || (app === this.app && this.#state.view !== 'error')) return next?.();
    this.#unlessUserStays(() => {
      this.#start(app);
      next?.();
    });
  }

  backToLauncher(): void {
    if (this.manifest.isSuite) this.#unlessUserStays(() => this.#showLauncher());
  }

  /** Asks the running app's pages, and the user if one of them has unsaved work. */
  mayLeave(): Promise<boolean> {
    if (this.#state.view !== 'running' || !this.#page) return Promise.resolve(true);
    const { signal } = this.#attempt;
    // Once the app has ended anyway, there is nothing left to stay with.
    return (this.#leaving ??= unlessAborted(this.#page.mayLeave(signal), signal)
      .catch(() => true)
      .finally(() => (this.#leaving = undefined)));
  }

  retry(): void {
    if (this.#state.view === 'error') this.open(this.#state.appId);
  }

  /** Starts the app anew, and asks nobody. */
  restart(): void {
    if (this.app) this.#start(this.app);
  }

  /** Ends the app, and shows this in its place. */
  interrupt(failure: Failure): void {
    if (this.app) this.#fail(this.app, failure);
  }

  changeRuntime(): void {
    if (this.#state.view !== 'error' || !this.#state.canChangeRuntime || !this.app) return;
    this.ports.forgetRuntimeChoice(this.app);
    this.retry();
  }

  confirmPackages(install: boolean): void {
    if (this.#state.view === 'confirm-packages') this.#answer?.(install);
  }

  pickRuntime(index: number): void {
    if (this.#state.view === 'pick-runtime' && this.#state.options[index]) this.#answer?.(index);
  }

  /** Final, and asks nobody. Resolves once no backend is left, and may be called again. */
  stop(): Promise<void> {
    this.#attempt.abort();
    this.#stopped.abort();
    this.#settled = this.#settled.then(() => this.#takeSpare()?.end());
    if (this.#state.view !== 'stopping') this.#set({ view: 'stopping' });
    return this.#settled;
  }

  #unlessUserStays(leave: () => void): void {
    if (this.#state.view !== 'running' && !this.#leaving) return leave();
    void (this.#leaving ?? this.mayLeave()).then((mayLeave) => mayLeave && leave());
  }

  #showLauncher(): void {
    if (this.#state.view === 'stopping') return;
    this.#keepSpare();
    this.#set({ view: 'launcher' });
  }

  /** Ends the app that runs. The spare waits for that, and for the launcher to show. */
  #keepSpare(): void {
    this.#attempt.abort();
    const { signal } = (this.#attempt = new AbortController());
    this.#settled = this.#settled.then(async () => {
      await unlessAborted(this.ports.visible, signal).catch(() => {});
      if (signal.aborted) return;
      const apps = [...(this.#lastApp ? [this.#lastApp] : []), ...this.manifest.apps];
      this.#spare ??= await this.ports.startSpare(apps, this.#stopped.signal);
    });
  }

  #takeSpare(): Spare | undefined {
    const spare = this.#spare;
    this.#spare = undefined;
    return spare;
  }

  #start(app: AppSpec, withSplash = false): void {
    if (this.#state.view === 'stopping') return;
    this.#attempt.abort();
    const { signal } = (this.#attempt = new AbortController());
    const splash = withSplash ? startSplash(this.manifest, this.ports.visible, signal) : undefined;
    // Only one backend runs at a time: this one waits for the end of the one before.
    this.#settled = this.#settled.then(() => this.#run(app, signal, splash));
    this.#set(splash ? { view: 'splash', appId: app.id } : progress(app, { detail: '' }));
  }

  async #run(app: AppSpec, signal: AbortSignal, splash?: Splash): Promise<void> {
    if (signal.aborted) return;
    const spare = this.#takeSpare();
    this.#lastApp = app;
    try {
      const running = await this.ports.start(app, this.#controls(app, signal, splash), spare);
      this.#running = running;
      let end = await this.#show(app, running, signal, splash);
      for (let count = 0; end.byApp === false && count < MAX_REOPENINGS; count++) {
        signal.throwIfAborted();
        this.#closePage();
        this.#set(progress(app, { detail: '' }));
        end = await this.#show(app, running, signal);
      }
      signal.throwIfAborted();
      // An author's own image has no launch script to keep it from stopping with its session.
      const abandoned = end.byApp === undefined ? this.#page : undefined;
      const failure = end.failure ?? (abandoned?.stoppedAtError() ? STOPPED_AT_ERROR : undefined);
      if (failure) throw new FailureError({ ...failure, log: failure.log ?? running.output() });
      if (abandoned?.isReloading()) this.#start(app);
      else if (this.manifest.isSuite) this.#showLauncher();
      else {
        void this.stop();
        this.ports.quit();
      }
    } catch (error) {
      if (!signal.aborted) this.#fail(app, toFailure(error));
    } finally {
      const running = this.#running;
      this.#running = undefined;
      this.#closePage();
      await running?.stop().catch(() => {});
      await spare?.end();
    }
  }

  /** Opens the app's page, and resolves once the page or the backend has ended. */
  async #show(app: AppSpec, running: RunningApp, signal: AbortSignal, splash?: Splash) {
    signal.throwIfAborted();
    const page = (this.#page = this.ports.openPage(app, running));
    const ended: Promise<{ failure?: Failure; byApp?: boolean }> = Promise.race([
      running.exited,
      page.failed.then((failure) => ({ failure })),
      page.closedItself,
    ]);
    const shown = Promise.all([page.ready, splash?.released]).then(() => undefined);
    if (!(await unlessAborted(Promise.race([ended, shown]), signal))) {
      signal.throwIfAborted();
      this.#set({ view: 'running', appId: app.id });
    }
    return unlessAborted(ended, signal);
  }

  #closePage(): void {
    this.#page?.close();
    this.#page = undefined;
  }

  #controls(app: AppSpec, signal: AbortSignal, splash?: Splash) {
    let latest: Progress = { detail: '' };
    const showProgressIfIn = (view: LifecycleState['view']) => {
      if (!signal.aborted && this.#state.view === view) this.#set(progress(app, latest));
    };
    void splash?.elapsed.then(() => showProgressIfIn('splash'));
    return {
      signal,
      report(step: Progress) {
        latest = step;
        showProgressIfIn('progress');
      },
      ask: async <Q extends Question>(question: Q): Promise<AnswerTo<Q>> => {
        signal.throwIfAborted();
        const answer = deferred<boolean | number>();
        this.#answer = answer.resolve;
        this.#set({ ...(question as Question), appId: app.id });
        const value = await unlessAborted(answer.promise, signal);
        showProgressIfIn(question.view);
        return value as AnswerTo<Q>;
      },
    };
  }

  #fail(app: AppSpec, failure: Failure): void {
    this.#attempt.abort();
    if (failure.kind === 'install-declined' && this.manifest.isSuite) return this.#showLauncher();
    const wasRunning = this.#state.view === 'running';
    const canChangeRuntime = this.ports.canChangeRuntime(app);
    this.#set({ view: 'error', appId: app.id, failure, wasRunning, canChangeRuntime });
  }

  #find(appId: string | undefined): AppSpec | undefined {
    return this.manifest.apps.find(({ id }) => id === appId);
  }

  #set(state: LifecycleState): void {
    this.#state = state;
    for (const listener of this.#listeners) {
      // A listener may itself have moved the state on.
      if (this.#state === state) listener(state);
    }
  }
}

const progress = (app: AppSpec, step: Progress): LifecycleState => ({
  view: 'progress',
  appId: app.id,
  ...step,
});
