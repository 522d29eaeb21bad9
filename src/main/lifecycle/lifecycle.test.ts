import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { failure } from '../../shared/failure.js';
import type { LifecycleState } from '../../shared/states.js';
import { FailureError } from '../../system/failure.js';
import { deferred, unlessAborted } from '../../system/waiting.js';
import { Lifecycle, type LifecyclePorts } from './lifecycle.js';

const FAILURE = failure('crashed', {});
const tick = () => new Promise((resolve) => setImmediate(resolve));

afterEach(() => void vi.useRealTimers());

/** A lifecycle whose backends take each step only when the test says so. */
function harness({ ids = ['a', 'b', 'c'], holdsSplash = false } = {}) {
  const manifest: any = {
    isSuite: ids.length > 1,
    apps: ids.map((id) => ({ id })),
    config: { splash: { enabled: true, duration: 1500 } },
    stated: { splashDuration: holdsSplash },
  };
  const world = {
    alive: [] as string[],
    mostAlive: 0,
    spares: 0,
    /** At one time, or beside a backend that was not started from it. */
    mostSpares: 0,
    openPages: 0,
    quits: 0,
    isReloading: false,
    steps: [] as (() => void)[],
    states: [] as LifecycleState[],
    controls: undefined as any,
    exit: (_exit: object) => {},
    closeItself: (_how: { byApp: boolean }) => {},
    stoppedAtError: false,
    hasUnsavedWork: false,
    /** The open question about that work. */
    answer: undefined as ((mayLeave: boolean) => void) | undefined,
  };
  const step = () => new Promise<void>((resolve) => world.steps.push(resolve));
  const ports: LifecyclePorts = {
    async startSpare() {
      world.mostSpares = Math.max(world.mostSpares, ++world.spares + world.alive.length);
      await step();
      let ending;
      const end = () => (ending ??= step().then(() => world.spares--));
      return { start: () => Promise.resolve(undefined), end };
    },
    async start(app, controls) {
      world.mostAlive = Math.max(world.mostAlive, world.alive.push(app.id));
      world.controls = controls;
      const exited = deferred<object>();
      world.exit = exited.resolve;
      let stopping;
      const stop = () => (stopping ??= step().then(() => void world.alive.pop()));
      // App "c" pays no heed to cancellation, like a start that finishes at the same moment.
      const signal = app.id === 'c' ? new AbortController().signal : controls.signal;
      const early = exited.promise.then(() => Promise.reject(new FailureError(FAILURE)));
      await unlessAborted(Promise.race([step(), early]), signal).catch(async (error) => {
        await stop();
        throw error;
      });
      return { url: app.id, headers: {}, exited: exited.promise, stop, output: () => 'tail' };
    },
    openPage() {
      world.openPages++;
      const isReloading = () => world.isReloading;
      return {
        closedItself: new Promise((resolve) => (world.closeItself = resolve)),
        mayLeave(signal) {
          if (!world.hasUnsavedWork) return Promise.resolve(true);
          expect(world.answer).toBeUndefined();
          signal.addEventListener('abort', () => (world.answer = undefined));
          return new Promise((resolve) => {
            world.answer = (mayLeave) => {
              world.answer = undefined;
              resolve(mayLeave);
            };
          });
        },
        ready: step(),
        failed: new Promise(() => {}),
        isReloading,
        stoppedAtError: () => world.stoppedAtError,
        close: () => world.openPages--,
      };
    },
    canChangeRuntime: () => true,
    forgetRuntimeChoice() {},
    visible: Promise.resolve(),
    quit: () => world.quits++,
  };
  const lifecycle = new Lifecycle(manifest, ports);
  lifecycle.subscribe((state) => world.states.push(state));
  async function settle() {
    for (await tick(); world.steps.length > 0; await tick()) world.steps.shift()!();
  }
  return { lifecycle, world, settle };
}

test('whatever happens in whatever order, one backend runs at most and none is left', async () => {
  const action = fc.constantFrom(
    'a',
    'b',
    'c',
    'back',
    'retry',
    'step',
    'step',
    'tick',
    'crash',
    'exit',
    'report',
    'close',
    'sign-in closes',
  );
  await fc.assert(
    fc.asyncProperty(fc.array(action, { maxLength: 40, size: 'max' }), async (actions) => {
      const { lifecycle, world, settle } = harness();
      lifecycle.begin();
      let newest: string | undefined;
      lifecycle.subscribe((state) => {
        if ('appId' in state) expect(state.appId).toBe(newest);
        if (state.view === 'running') expect(world.alive).toEqual([newest]);
      });
      for (const name of actions) {
        if (name.length === 1) lifecycle.open((newest = name));
        else if (name === 'back') lifecycle.backToLauncher();
        else if (name === 'retry') lifecycle.retry();
        else if (name === 'step') world.steps.shift()?.();
        else if (name === 'crash') world.exit({ failure: FAILURE });
        else if (name === 'exit') world.exit({});
        else if (name === 'report') world.controls?.report({ detail: 'late' });
        else if (name.includes('close')) world.closeItself({ byApp: name === 'close' });
        // A running app's page is asked first, which takes a moment.
        if (name === 'tick' || name === 'step' || lifecycle.state.view === 'running') await tick();
      }
      await settle();
      expect(['launcher', 'running', 'error']).toContain(lifecycle.state.view);
      expect(world.alive).toHaveLength(lifecycle.state.view === 'running' ? 1 : 0);
      // The checks in the listener above would surface as this kind of failure.
      expect(world.states).not.toContainEqual(
        expect.objectContaining({ failure: expect.objectContaining({ kind: 'unexpected' }) }),
      );

      const stopped = lifecycle.stop().then(() => world.alive.length + world.spares);
      lifecycle.open('a');
      await settle();
      expect([await stopped, world.openPages, lifecycle.state.view]).toEqual([0, 0, 'stopping']);
      expect(Math.max(world.mostAlive, world.mostSpares)).toBeLessThanOrEqual(1);
    }),
    { numRuns: 500 },
  );
});

test('a clean exit that an error caused shows the error view', async () => {
  const { lifecycle, world, settle } = harness();
  lifecycle.begin('a');
  await settle();
  world.stoppedAtError = true;
  world.exit({});
  await settle();
  expect(lifecycle.state).toMatchObject({ view: 'error', failure: { kind: 'crashed' } });
});

test('unsaved work is left only when the user says so, or the app has ended anyway', async () => {
  const action = fc.constantFrom(
    'a',
    'b',
    'back',
    'quit',
    'stay',
    'stay',
    'leave',
    'crash',
    'exit',
  );
  await fc.assert(
    fc.asyncProperty(fc.array(action, { maxLength: 12, size: 'max' }), async (actions) => {
      const { lifecycle, world, settle } = harness();
      world.hasUnsavedWork = true;
      lifecycle.begin('a');
      await settle();
      for (const name of actions) {
        const [before, wasAsking] = [lifecycle.state, world.answer !== undefined];
        if (name.length === 1) lifecycle.open(name);
        else if (name === 'back') lifecycle.backToLauncher();
        else if (name === 'quit')
          void lifecycle.mayLeave().then((may) => may && void lifecycle.stop());
        else if (name === 'stay' || name === 'leave') world.answer?.(name === 'leave');
        else world.exit(name === 'crash' ? { failure: FAILURE } : {});
        await settle();
        if (before.view !== 'running') continue;
        const mayEnd = name === 'crash' || name === 'exit' || (name === 'leave' && wasAsking);
        expect(lifecycle.state === before).toBe(!mayEnd);
        if (!mayEnd) expect([world.alive, world.openPages]).toEqual([[before.appId], 1]);
        if (['back', 'quit'].includes(name)) expect(world.answer).toBeDefined();
      }
      // As for a signal: an open question is withdrawn, and holds nothing up.
      await Promise.all([lifecycle.stop(), settle()]);
      expect([world.alive, world.openPages, world.answer]).toEqual([[], 0, undefined]);
      expect([lifecycle.state.view, world.mostAlive]).toEqual(['stopping', 1]);
    }),
    { numRuns: 300 },
  );
});

test.each([
  [false, 'running'],
  [true, 'splash'],
])('a stated splash duration (%s) leaves a ready app at %s', async (holdsSplash, view) => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const { lifecycle, settle } = harness({ ids: ['a'], holdsSplash });
  lifecycle.begin();
  await settle();
  expect(lifecycle.state.view).toBe(view);
  await vi.advanceTimersByTimeAsync(1500);
  expect(lifecycle.state.view).toBe('running');
});

test('progress waits for the splash, but a question does not', async () => {
  const { lifecycle, world } = harness({ ids: ['a'] });
  lifecycle.begin();
  await tick();
  world.controls.report({ detail: 'Looking for R' });
  expect(lifecycle.state.view).toBe('splash');
  const answer = world.controls.ask({ view: 'pick-runtime', options: [{}, {}] });
  lifecycle.confirmPackages(true);
  lifecycle.pickRuntime(7);
  lifecycle.pickRuntime(1);
  expect(await answer).toBe(1);
  expect(lifecycle.state).toEqual({ view: 'progress', appId: 'a', detail: 'Looking for R' });
  await Promise.race([lifecycle.stop(), tick()]);
});

test('a clean exit quits a lone app, unless the user was reloading', async () => {
  const { lifecycle, world, settle } = harness({ ids: ['a'] });
  lifecycle.begin();
  await settle();
  world.isReloading = true;
  world.exit({});
  await settle();
  expect([lifecycle.state.view, world.quits]).toEqual(['running', 0]);
  world.isReloading = false;
  world.exit({});
  await settle();
  expect(world.quits).toBe(1);
});
