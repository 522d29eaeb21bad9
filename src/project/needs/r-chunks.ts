const FENCE = /^[ \t>]*(`{3,})(.*)$/;
const R_HEADER = /^\s*\{r(?:[ ,}]|$)/i;
const NOT_RUN_HEADER = /\beval\s*=\s*F(?:ALSE)?\b/;
const NOT_RUN_OPTION = /^\s*#\|\s*eval\s*[:=]\s*(?:false|no|F)\s*$/i;
const OPTION_OR_INCLUDE = /^\s*(?:#\||\{\{<\s*(?:include|embed)\s)/;
const OUTPUT_FORMAT = /^(?:output:)?\s+["']?([A-Za-z][\w.]*::\w+)/;

export interface Piece {
  code: string;
  line: number;
}

/**
 * The R code that an .Rmd or .qmd document runs: chunks, inline code and the output format. The
 * files that a chunk's options or an include name are given as strings.
 */
export function chunksOf(document: string): Piece[] {
  const pieces: Piece[] = [];
  let chunk: { fence: string; line: number; lines: string[]; runs: boolean } | undefined;
  const close = () => {
    if (chunk?.runs) pieces.push({ code: chunk.lines.join('\n'), line: chunk.line });
  };
  let isFrontMatter = false;
  for (const [index, text] of document.split('\n').entries()) {
    const [, fence = '', header = ''] = FENCE.exec(text) ?? [];
    const line = index + 1;
    if (/^---\s*$/.test(text)) isFrontMatter = index === 0;
    // knitr starts a chunk even inside a block of plain code.
    if (fence && R_HEADER.test(header)) {
      close();
      chunk = { fence, line, lines: [filesIn(header)], runs: !NOT_RUN_HEADER.test(header) };
    } else if (!chunk) {
      const inline = [...text.matchAll(/`(?:r|\{r\}) ([^`]+)`/g)].map((match) => match[1]);
      const format = isFrontMatter && OUTPUT_FORMAT.exec(text)?.[1];
      const included = OPTION_OR_INCLUDE.test(text) && filesIn(text);
      for (const code of [...inline, format, included]) if (code) pieces.push({ code, line });
    } else if (fence.length >= chunk.fence.length && header.trim() === '') {
      close();
      chunk = undefined;
    } else {
      chunk.lines.push(OPTION_OR_INCLUDE.test(text) ? filesIn(text) : text);
      if (NOT_RUN_OPTION.test(text)) chunk.runs = false;
    }
  }
  close();
  return pieces;
}

const filesIn = (options: string) =>
  options
    .split(/["'`,=()[\]{}<>\\]|:\s|\s(?:include|embed)\s/)
    .map((word) => word.trim())
    .filter((word) => /\.(?:r|rmd|qmd)$/i.test(word))
    .map((word) => `"${word}"`)
    .join('; ');
