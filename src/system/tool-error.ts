/** A program that a command ran has failed. Only an author reads it, so it is not translated. */
export class ToolError extends Error {
  constructor(
    message: string,
    readonly output: string,
  ) {
    super(message);
  }
}
