import type { RunningApp } from '../../backends/backend.js';
import type { AppSpec, Manifest } from '../../config/manifest.js';
import type { Failure } from '../../shared/failure.js';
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
  /** The user has reloaded, and the new page has no session yet. */
  isReloading(): boolean;
  close(): void;
}

export interface LifecyclePorts {
  start(
    app: AppSpec,
    controls: Pick<TaskContext, 'signal' | 'report' | 'ask'>,
  ): Promise<RunningApp>;
  openPage(app: AppSpec, running: RunningApp): AppPage;
  canChangeRuntime(app: AppSpec): boolean;
  forgetRuntimeChoice(app: AppSpec): void;
  /** Resolves once the user can see the window. */
  visible: Promise<void>;
  /** A lone app has ended on purpose. */
  quit(): void;
}

/** The one state machine. Window, tray and log only render its state. */
export class Lifecycle {
  #state: LifecycleState = { view: 'launcher' };
  #listeners = new Set<(state: LifecycleState) => void>();
  #attempt = new AbortController();
  /** Resolves once nothing of any earlier attempt is left. */
  #settled: Promise<void> = Promise.resolve();
  #answer: ((value: boolean | number) => void) | undefined;
  #running: RunningApp | undefined;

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
  }

  open(appId: string): void {
    const app = this.#find(appId);
    if (app && (app !== this.app || this.#state.view === 'error')) this.#start(app);
  }

  backToLauncher(): void {
    if (!this.manifest.isSuite || this.#state.view === 'stopping') return;
    this.#attempt.abort();
    this.#set({ view: 'launcher' });
  }

  retry(): void {
    if (this.#state.view === 'error') this.open(this.#state.appId);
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

  /** Final. Resolves once no backend is left, and may be called again. */
  stop(): Promise<void> {
    this.#attempt.abort();
    if (this.#state.view !== 'stopping') this.#set({ view: 'stopping' });
    return this.#settled;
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
    let page: AppPage | undefined;
    try {
      const running = await this.ports.start(app, this.#controls(app, signal, splash));
      this.#running = running;
      signal.throwIfAborted();
      page = this.ports.openPage(app, running);
      const ended = Promise.race([running.exited, page.failed.then((failure) => ({ failure }))]);
      const shown = Promise.all([page.ready, splash?.released]).then(() => undefined);
      if (!(await unlessAborted(Promise.race([ended, shown]), signal))) {
        signal.throwIfAborted();
        this.#set({ view: 'running', appId: app.id });
      }
      const { failure } = await unlessAborted(ended, signal);
      signal.throwIfAborted();
      if (failure) throw new FailureError({ ...failure, log: failure.log ?? running.output() });
      // An app that stops when its session ends cannot tell a reload from a closed window.
      if (page.isReloading()) this.#start(app);
      else if (this.manifest.isSuite) this.backToLauncher();
      else this.ports.quit();
    } catch (error) {
      if (!signal.aborted) this.#fail(app, toFailure(error));
    } finally {
      const running = this.#running;
      this.#running = undefined;
      page?.close();
      await running?.stop().catch(() => {});
    }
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
    if (failure.kind === 'install-declined' && this.manifest.isSuite) return this.backToLauncher();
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
