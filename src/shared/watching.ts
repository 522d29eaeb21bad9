/** What `run --watch` tells the shell after a change: to start the app anew, or why it cannot. */
export interface Change {
  type: 'shinydesk:change';
  problem?: string;
}
