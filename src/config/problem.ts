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
