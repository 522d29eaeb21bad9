import { defaultAnswer, type Progress } from '../shared/states.js';
import { cacheFolder, userDataFolder } from '../system/folders.js';
import type { TaskContext } from '../system/task-context.js';
import { installation } from './installation.js';
import { proxyFetch } from './proxy-fetch.js';

interface Options {
  slug?: string;
  signal?: AbortSignal;
  /** Takes each line of progress. The default prints to standard error. */
  print?: (line: string) => void;
}

/** The context for work that the command line does itself: unattended, with progress as text. */
export function commandContext(options: Options = {}): TaskContext {
  const { slug = 'shinydesk', print = (line) => console.error(line) } = options;
  let lastLine = '';
  const report = ({ detail, percent }: Progress) => {
    const line = percent === undefined ? detail : `${detail} (${Math.floor(percent / 25) * 25}%)`;
    if (line !== lastLine) print(line);
    lastLine = line;
  };
  return {
    signal: options.signal ?? new AbortController().signal,
    report,
    ask: (question) => Promise.resolve(defaultAnswer(question)),
    log: {
      debug() {},
      info() {},
      output() {},
      warn: (message) => print(`warning: ${message}`),
      error: (message) => print(`error: ${message}`),
    },
    folders: {
      resources: installation.resources,
      userData: userDataFolder(slug),
      cache: cacheFolder(),
    },
    env: process.env,
    fetch: proxyFetch(process.env),
  };
}
