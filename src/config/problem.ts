/** Something wrong with an author's files. The message gives the cause and the remedy. */
export interface Problem {
  severity: 'error' | 'warning';
  file: string;
  line?: number;
  message: string;
}

export const hasErrors = (problems: Problem[]): boolean =>
  problems.some(({ severity }) => severity === 'error');

export function formatProblem({ severity, file, line, message }: Problem): string {
  return `${file}${line === undefined ? '' : `:${line}`}: ${severity}: ${message}`;
}

/** An author's text for a message: quoted, short, and with no control characters. */
export function quote(text: string): string {
  const short = text.length > 80 ? `${text.slice(0, 77)}...` : text;
  return `"${short.replaceAll(/\p{Cc}/gu, ' ')}"`;
}

/** For files that the app can do without. */
export const asWarning = (problem: Problem): Problem => ({ ...problem, severity: 'warning' });

const MAX_SHOWN = 200;

/** Each problem once, in the order of its file's lines. Of a flood, the first errors are kept. */
export function tidyProblems(problems: Problem[]): Problem[] {
  const unique = [
    ...new Map(problems.map((problem) => [formatProblem(problem), problem])).values(),
  ];
  const errorsFirst = unique.sort(
    (a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'),
  );
  const shown = errorsFirst
    .slice(0, MAX_SHOWN)
    .sort((a, b) => a.file.localeCompare(b.file) || (a.line ?? 0) - (b.line ?? 0));
  const next = errorsFirst[MAX_SHOWN];
  const message = 'More problems are not shown. Mend these, and check again.';
  return next ? [...shown, { severity: next.severity, file: next.file, message }] : shown;
}
