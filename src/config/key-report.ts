import type { Problem } from './problem.js';

/** Files problems under the keys of one YAML file. Keys are dotted paths, as in `apps.0.id`. */
export class KeyReport {
  private readonly typedAs = new Map<string, string>();

  constructor(
    readonly file: string,
    readonly problems: Problem[],
    private readonly lines: Map<string, number> = new Map(),
  ) {}

  error(key: string, message: string): undefined {
    return this.add('error', key, message);
  }

  warn(key: string, message: string): undefined {
    return this.add('warning', key, message);
  }

  add(severity: Problem['severity'], currentKey: string, message: string): undefined {
    const key = this.typedAs.get(currentKey) ?? currentKey;
    const shown = key
      .replaceAll(/\.(\d+)(?=\.|$)/g, '[$1]')
      .replaceAll(/\p{Cc}/gu, ' ')
      .slice(0, 120);
    const line = this.lineOf(key);
    this.problems.push({
      severity,
      file: this.file,
      ...(line && { line }),
      message: `${shown} ${message}`,
    });
  }

  placeOf(key: string): { file: string; line?: number } {
    return { file: this.file, line: this.lineOf(this.typedAs.get(key) ?? key) };
  }

  /** Problems with `key` are to name the older spelling that the author used. */
  noteSpelling(key: string, typed: string): void {
    this.typedAs.set(key, typed);
  }

  /** A missing key is placed at the section that lacks it. */
  private lineOf(key: string): number | undefined {
    const dot = key.lastIndexOf('.');
    return this.lines.get(key) ?? (dot > 0 ? this.lineOf(key.slice(0, dot)) : undefined);
  }
}
