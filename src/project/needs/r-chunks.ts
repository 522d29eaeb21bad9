const FENCE = /^[ \t>]*(`{3,})(.*)$/;
const R_HEADER = /^\s*\{r(?:[ ,}]|$)/i;
const NOT_RUN_HEADER = /\beval\s*=\s*F(?:ALSE)?\b/;
const NOT_RUN_OPTION = /^\s*#\|\s*eval\s*[:=]\s*(?:false|no|F)\s*$/i;

/** The R code that an .Rmd or .qmd document runs: each chunk, and each inline expression. */
export function chunksOf(document: string): string[] {
  const pieces: string[] = [];
  let chunk: { fence: string; lines: string[]; runs: boolean } | undefined;
  for (const line of document.split('\n')) {
    const [, fence = '', header = ''] = FENCE.exec(line) ?? [];
    // knitr starts a chunk even inside a block of plain code.
    if (fence && R_HEADER.test(header)) {
      if (chunk?.runs) pieces.push(chunk.lines.join('\n'));
      chunk = { fence, lines: [], runs: !NOT_RUN_HEADER.test(header) };
    } else if (!chunk) {
      for (const [, code = ''] of line.matchAll(/`(?:r|\{r\}) ([^`]+)`/g)) pieces.push(code);
    } else if (fence.length >= chunk.fence.length && header.trim() === '') {
      if (chunk.runs) pieces.push(chunk.lines.join('\n'));
      chunk = undefined;
    } else {
      chunk.lines.push(line);
      if (NOT_RUN_OPTION.test(line)) chunk.runs = false;
    }
  }
  return chunk?.runs ? [...pieces, chunk.lines.join('\n')] : pieces;
}
