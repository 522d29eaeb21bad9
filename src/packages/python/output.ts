import { message, text, type Message } from '../../shared/messages.js';

export const nameOf = (requirement: string): string => /^[\w.-]*/.exec(requirement)![0];

/** What uv or pip is busy with, by a chunk of its output. */
export function progressOf(output: string): string | undefined {
  const steps = output.matchAll(
    /^\s*(Downloading|Collecting|Building(?! wheels?\b)|Prepared|Installing collected) ([\w.-]+)/gm,
  );
  const [, verb, name] = [...steps].at(-1) ?? [];
  if (verb === 'Prepared' || verb === 'Installing collected')
    return text('progress.installing-packages');
  if (!verb || !name || /^https?$|\.(whl|gz|metadata)$/.test(name)) return undefined;
  return verb === 'Building'
    ? text('progress.building-package', { name })
    : text('progress.downloading', { what: name });
}

const CULPRIT_SIGNS = [
  /No matching distribution found for ([\w.-]+)/,
  /Failed to (?:build|download|download and build) `?([\w.-]+)/,
  /Failed building wheel for ([\w.-]+)/,
  /Because ([\w.-]+) was not found/,
  /no versions? of ([\w.-]+)/,
  /Package '([\w.-]+)' requires/,
  /Failed to fetch:? `?\S+\/([\w.-]+)\/\W/,
  /Collecting ([\w.-]+)(?![^]*Collecting )(?=[^]*subprocess-exited-with-error)/,
];

/** The package that an installer's output blames, else all that were asked for. */
export function culpritOf(output: string, requirements: string[]): Message {
  const blamed = CULPRIT_SIGNS.map((sign) => sign.exec(output)?.[1]).find(Boolean);
  const names = blamed ? [blamed] : requirements.map(nameOf);
  if (names.length === 1) return message('label.package', { name: names[0]! });
  const data = { names: names.slice(0, 4).join(', '), count: names.length - 4 };
  return message(data.count > 0 ? 'label.packages-and-more' : 'label.packages', data);
}
