// A launch in small, as a process that a test can kill: obtains the Python that the argument
// describes, and prints each step and the outcome as a line.
import { commandContext } from '../../src/cli/command-context.js';
import { obtainRuntime } from '../../src/interpreters/download/obtain.js';
import { toFailure } from '../../src/system/failure.js';

const context = commandContext();
context.report = ({ detail, percent = 0 }) => {
  const step = `${detail} ${percent}`;
  console.log(step);
  if (new RegExp(process.env.DIE_AT ?? '$^').test(step)) process.kill(process.pid, 'SIGKILL');
};
await obtainRuntime('python', JSON.parse(process.argv[2]!), context).then(
  () => console.log('outcome: ready'),
  (error: unknown) => console.log(`outcome: ${toFailure(error).kind}`),
);
