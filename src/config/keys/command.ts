import { z } from 'zod';
import type { Kind } from './key.js';
import { text } from './kinds.js';

/** Splits at spaces outside quotes. A backslash is plain, as Windows paths are full of them. */
export function splitWords(line: string): string[] | undefined {
  const quoted = /"([^"]*)"|'([^']*)'/g;
  if (/["']/.test(line.replaceAll(quoted, ''))) return undefined;
  return (line.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? []).map((word) =>
    word.replaceAll(quoted, '$1$2'),
  );
}

/** A program with its arguments, as one line or as a list. No shell reads it. */
export function commandWith(placeholder: string): Kind<string[]> {
  const message = `must be a command that holds ${placeholder}, with each quote closed`;
  return {
    schema: z
      .preprocess(
        (value) => (typeof value === 'string' ? (splitWords(value) ?? []) : value),
        z.array(text.schema, message),
      )
      .refine((words) => words.slice(1).some((word) => word.includes(placeholder)), message),
    label: 'command',
    json: { anyOf: [{ type: 'string' }, { type: 'array', items: text.json }] },
  };
}
