/** The end of a stream of text, in bounded memory. */
export class OutputTail {
  #text = '';

  constructor(readonly limit = 16 * 1024) {}

  push(chunk: string): void {
    this.#text = (chunk.length >= this.limit ? chunk : this.#text + chunk).slice(-this.limit);
  }

  toString(): string {
    return this.#text.trim();
  }
}
