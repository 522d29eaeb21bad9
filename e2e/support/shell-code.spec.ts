import { pyApp } from './apps.js';
import { expect, test } from './fixtures.js';

test('code sent to the shell runs once and answers, whenever garbage is collected', async ({
  desk,
}) => {
  const shell = await desk.launch(desk.writeApp(pyApp()));
  const countRun = () =>
    shell.electron.evaluate(() => {
      process.getBuiltinModule('node:v8').setFlagsFromString('--expose-gc');
      const collect = process.getBuiltinModule('node:vm').runInNewContext('gc');
      let steps = Promise.resolve();
      for (let step = 0; step < 10; step++) steps = steps.then(() => collect());
      return (process.env.RUNS = `${process.env.RUNS ?? ''}x`);
    });
  expect([await countRun(), await countRun()]).toEqual(['x', 'xx']);
});
