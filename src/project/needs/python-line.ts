import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { quote, type Problem } from '../../config/problem.js';
import { readTextFile } from '../../config/text-file.js';
import { resolveTyped } from '../../system/files.js';
import { CARRIED_PACKAGE } from './carried.js';
import {
  isArchive,
  MAX_LENGTH,
  parseRequirement,
  REQUIREMENT_FORMS,
  type Requirement,
} from './python-requirement.js';

export type Complain = (severity: Problem['severity'], message: string) => void;

const BARE_ADDRESS = /^[a-z+]+:\/\//;
const CARRIED_FILE = /^shinydesk\s*@|(?:^|[\\/])shinydesk-\d[^\\/]*$/i;
const LOCAL_PATH = /^(?:\.{1,2}(?:$|[\\/[])|[\\/]|[A-Za-z]:[\\/])/;

/** A requirement in any form that pip takes: PEP 508, a bare address, or a path from `dir`. */
export function readRequirement(
  typed: string,
  dir: string,
  complain: Complain,
): Requirement | undefined {
  const refuse = (fault: string): undefined => {
    complain('error', `${quote(withoutPassword(typed))} ${fault}`);
  };
  if (typed.includes('${'))
    return refuse("uses a variable, which the app's users will not have. Write the value itself.");
  if (typed.length > MAX_LENGTH)
    return refuse(`is over ${MAX_LENGTH} characters long. Shorten it.`);
  // Its file need not be on this machine, as it is never installed.
  if (CARRIED_FILE.test(typed)) return parseRequirement(CARRIED_PACKAGE);
  let found = parseRequirement(typed);
  const [, place = '', extras = '', marker = ''] =
    /^(.*?)(\[[\w ,.-]*\])?(;\s.*)?$/s.exec(typed) ?? [];
  const isAddress = BARE_ADDRESS.test(place);
  if (
    !found &&
    (isAddress || LOCAL_PATH.test(place) || (isArchive(place) && !/^-|@/.test(place)))
  ) {
    const local = isAddress ? undefined : resolveTyped(dir, place.trim());
    // The app itself: its pyproject.toml is read anyway.
    if (local === dir) return undefined;
    if (local && !fs.existsSync(local))
      return refuse("is not found. Give a path from this file's folder.");
    const name = (local && projectName(local)) ?? nameInAddress(place.trim());
    if (!name) return refuse('does not say which package it is. Write it as "name @ address".');
    const url = local
      ? pathToFileURL(local).href.replaceAll("'", '%27')
      : place.trim().replace(/#egg=[^&]*(&)?/, (_, more) => (more ? '#' : ''));
    found = parseRequirement(`${name}${extras} @ ${url} ${marker}`);
  }
  if (!found) return refuse(`is not a requirement. Write ${REQUIREMENT_FORMS}`);
  if (!found.url?.startsWith('file:')) return found;
  const file = localFile(found.url);
  if (file) return { ...found, path: file };
  // "pip freeze" under conda writes the folder in which each package was once built.
  complain(
    'warning',
    `${found.name} names a file that is not on this machine, so it is taken from the index. Remove the "@ file:" part.`,
  );
  return { ...found, url: undefined };
}

export const withoutPassword = (text: string): string => text.replace(/:\/\/[^/\s]*@/, '://...@');

function nameInAddress(address: string): string | undefined {
  const egg = /[#&]egg=([\w.-]+)/.exec(address)?.[1];
  const file = address.split(/[#?]/)[0]?.split(/[\\/]/).at(-1) ?? '';
  return egg ?? (isArchive(file) ? /^([A-Za-z][\w.-]*?)-\d/.exec(file)?.[1] : undefined);
}

function projectName(folder: string): string | undefined {
  const text = readTextFile(path.join(folder, 'pyproject.toml'), []) ?? '';
  return /^\[(?:project|tool\.poetry)\].*\n(?:(?!\[).*\n)*?name\s*=\s*["']([\w.-]+)/m.exec(
    text,
  )?.[1];
}

function localFile(url: string): string | undefined {
  try {
    const file = fileURLToPath(url);
    return fs.existsSync(file) ? file : undefined;
  } catch {
    return undefined;
  }
}
