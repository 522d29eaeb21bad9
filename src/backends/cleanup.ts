import { messageOf } from '../system/failure.js';
import type { Logger } from '../system/task-context.js';

/** Steps that undo a start, run once and in reverse. One that fails does not hold up the rest. */
export class Cleanup {
  readonly #steps: (() => unknown)[] = [];
  #done: Promise<void> | undefined;

  constructor(private readonly log: Logger) {}

  add(step: () => unknown): void {
    this.#steps.unshift(step);
  }

  run(): Promise<void> {
    return (this.#done ??= this.#runSteps());
  }

  async #runSteps(): Promise<void> {
    for (const step of this.#steps) {
      try {
        await step();
      } catch (error) {
        this.log.warn(`While cleaning up after the app: ${messageOf(error)}`);
      }
    }
  }
}
