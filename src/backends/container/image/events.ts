import type { Readable } from 'node:stream';

/** One line of what the engine streams during a pull or a build. */
export interface EngineEvent {
  id?: string;
  status?: string;
  stream?: string;
  progressDetail?: { current?: number; total?: number };
  errorDetail?: { message?: string };
  /** Docker leaves it out from API 1.52 on. */
  error?: string;
}

/** Throws when the engine reports an error, or the stream breaks off. Nothing is kept in memory. */
export async function* readEvents(stream: NodeJS.ReadableStream): AsyncGenerator<EngineEvent> {
  let rest = '';
  for await (const chunk of (stream as Readable).setEncoding('utf8')) {
    const lines = (rest + (chunk as string)).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) if (line.trim()) yield parse(line);
  }
  if (rest.trim()) yield parse(rest);
}

function parse(line: string): EngineEvent {
  const event = JSON.parse(line) as EngineEvent;
  const error = event.errorDetail?.message || event.error;
  if (error) throw new Error(error.trim());
  return event;
}
