const MAX_LINES = 8;
const MAX_CHARS = 1000;

// R translates "Warning", but not what Shiny puts after it.
const R_ERROR = /^[^\s:]+ ?: (Error in .*)/;
const R_WARNING = /^Warning in /;
const R_STACK = /^ *\d+: |^ +\[No stack trace/;
const PYTHON_TRACEBACK = 'Traceback (most recent call last):';
const PYTHON_AFTERWORD = /Warning: |^Unhandled error: /;
// An error in an output or a download has other frames, and leaves the session open.
const FATAL =
  /(^ *\d+:|: Error in) <?(observe|server\b)|^Unhandled error: |^ +self\.app\.server\(/m;

/** Whether an app's output has an error that ended a session. */
export const hasFatalError = (output: string): boolean => FATAL.test(output);

/** The last R or Python error in an app's output, without its stack. */
export function lastError(output: string): string | undefined {
  // Shinylive puts a prefix before each line.
  const lines = output.split(/\r?\n/).map((line) => line.replace(/^preload (error|echo):/, ''));
  const start = lines.findLastIndex((line) => R_ERROR.test(line) || line === PYTHON_TRACEBACK);
  if (start < 0) return undefined;
  const found =
    lines[start] === PYTHON_TRACEBACK ? pythonError(lines, start) : rError(lines, start);
  // A hook that exits when the session ends is not the cause.
  if (found[0]?.startsWith('SystemExit')) return lastError(lines.slice(0, start).join('\n'));
  return found.slice(0, MAX_LINES).join('\n').trim().slice(0, MAX_CHARS) || undefined;
}

function rError(lines: string[], start: number): string[] {
  const [first = '', ...rest] = until(lines.slice(start), (line) => R_STACK.test(line));
  // R names a missing file only in the warning before the error.
  const before = lines.slice(Math.max(start - 2, 0), start);
  const warning = before.findLastIndex((line) => R_WARNING.test(line));
  const isOwnWarning =
    warning >= 0 && before.slice(warning + 1).every((line) => line.startsWith(' '));
  return [first.replace(R_ERROR, '$1'), ...rest, ...(isOwnWarning ? before.slice(warning) : [])];
}

function pythonError(lines: string[], start: number): string[] {
  const after = lines.slice(start + 1);
  const stack = until(after, (line) => /^\S/.test(line));
  const [first = '', ...rest] = after.slice(stack.length);
  // Shiny goes on to repeat the message.
  return [first, ...until(rest, (line) => PYTHON_AFTERWORD.test(line) || first.endsWith(line))];
}

function until(lines: string[], isEnd: (line: string) => boolean): string[] {
  const end = lines.findIndex(isEnd);
  return end < 0 ? lines : lines.slice(0, end);
}
