import type { Reporter, TestCase, TestResult } from '@playwright/test/reporter';

/** Says why each skipped test was skipped, which Playwright's own list does not. */
export default class SkipReporter implements Reporter {
  #lines: string[] = [];

  onTestEnd({ title, annotations }: TestCase, { status }: TestResult): void {
    if (status !== 'skipped') return;
    const reason = annotations.find(({ type }) => type === 'skip')?.description;
    this.#lines.push(`  Skipped: ${title}\n    ${reason ?? 'No reason is given.'}`);
  }

  onEnd(): void {
    if (this.#lines.length > 0) console.log(`\n${this.#lines.join('\n')}`);
  }
}
