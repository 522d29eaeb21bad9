import { expect, test } from 'vitest';
import { testContext } from '../../../e2e/support/unit.js';
import type { Config } from '../../config/schema.js';
import { deferred, unlessAborted } from '../../system/waiting.js';
import { UpdateFlow } from './flow.js';
import type { UpdateSource } from './source.js';

/** A flow whose user takes the action of the dialogs named in `accepts`. */
function flowWith(
  updates: Partial<Config['updates']>,
  accepts: string[],
  own: Partial<UpdateSource> = {},
) {
  const events: string[] = [];
  const note = (event: string) => Promise.resolve(void events.push(event));
  const source: UpdateSource = {
    check: () => Promise.resolve({ version: '2' }),
    download: () => note('download'),
    install: ({ restart }) => note(restart ? 'install and restart' : 'install'),
    restart: () => void note('restart the old one'),
    ...own,
  };
  const config = { updates: { auto_download: false, auto_install: false, ...updates } } as Config;
  const manifest = { name: 'Demo', version: '1', config };
  const flow = new UpdateFlow(source, manifest, {
    show: ({ title }) => note(title).then(() => accepts.includes(title)),
    showProgress() {},
    mayLeave: () => Promise.resolve(!accepts.includes('Stay')),
    stopBackend: () => new Promise((resolve) => setImmediate(resolve)).then(() => note('stopped')),
    quit: () => void note('quit'),
    log: testContext().context.log,
  });
  return { flow, events };
}

const failing = () => Promise.reject(new Error('broken'));

test('by default nothing is downloaded or installed unasked', async () => {
  const declined = flowWith({}, []);
  await declined.flow.run('startup');
  expect(declined.events).toEqual(['Update available']);

  const { flow, events } = flowWith({}, ['Update available']);
  await flow.run('startup');
  await flow.run('menu');
  expect(events).toEqual(['Update available', 'download', 'Update ready', 'Update ready']);
  expect(flow.installsAtQuit).toBe(false);
});

test('an app that must move first downloads nothing, and moves when the user agrees', async () => {
  const moveFirst = () => void events.push('moved');
  const { flow, events } = flowWith({ auto_download: true }, ['Update available'], { moveFirst });
  await flow.run('startup');
  expect(events).toEqual(['Update available', 'moved']);
});

test('auto_download skips the first question, and the backend ends before the install', async () => {
  const { flow, events } = flowWith({ auto_download: true }, ['Update ready']);
  await flow.run('startup');
  expect(events).toEqual(['download', 'Update ready', 'stopped', 'install and restart', 'quit']);
});

test('a user who stays with unsaved work keeps the app, and the download', async () => {
  const accepts = ['Update ready', 'Stay'];
  const { flow, events } = flowWith({ auto_download: true }, accepts);
  await flow.run('startup');
  expect(events).toEqual(['download', 'Update ready']);
  accepts.pop();
  await flow.run('menu');
  expect(events.slice(2)).toEqual(['Update ready', 'stopped', 'install and restart', 'quit']);
});

test('with auto_install too, the user is never asked', async () => {
  const { flow, events } = flowWith({ auto_download: true, auto_install: true }, []);
  await flow.run('startup');
  expect(flow.installsAtQuit).toBe(true);
  await flow.installAtQuit();
  expect(events).toEqual(['download', 'stopped', 'install']);
});

test.each(['check', 'download'])('a failed %s is shown only to a user who asked', async (step) => {
  const { flow, events } = flowWith({ auto_download: true, auto_install: true }, [], {
    [step]: failing,
  });
  await flow.run('startup');
  expect(events).toEqual([]);
  await flow.run('menu');
  expect(events).toEqual(['Update failed']);
  expect(flow.installsAtQuit).toBe(false);
});

test('after a failed install the old version comes back', async () => {
  const settings = { auto_download: true, auto_install: true };
  const { flow, events } = flowWith(settings, ['Update ready'], { install: failing });
  await flow.run('menu');
  expect(events.slice(2)).toEqual(['stopped', 'Update failed', 'restart the old one', 'quit']);
  expect(flow.installsAtQuit).toBe(false);
});

test('the menu stops a download that is under way', async () => {
  const begun = deferred();
  const { flow, events } = flowWith({ auto_download: true }, ['Downloading update'], {
    download(_onProgress, signal) {
      begun.resolve();
      return unlessAborted(deferred().promise, signal);
    },
  });
  await Promise.all([flow.run('startup'), begun.promise.then(() => flow.run('menu'))]);
  expect(events).toEqual(['Downloading update']);
});
