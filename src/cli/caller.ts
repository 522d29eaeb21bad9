// How a command talks to the R or Python function that called it. See front/call.ts.
import { channel } from 'node:diagnostics_channel';

export interface Outcome {
  /** What `--json` would print. */
  result?: object;
  error?: string;
}

// Channels go by name, so they join the command line to the launcher, which is bundled apart.
export const outcomes = channel('shinydesk:outcome');
export const stopRequests = channel('shinydesk:stop');

/** False when no function is waiting for it. */
export function tellCaller(outcome: Outcome): boolean {
  outcomes.publish(outcome);
  return outcomes.hasSubscribers;
}
