import path from 'node:path';
import { quote } from '../config/problem.js';
import type { ConfigFile } from '../config/read-config.js';
import type { Language } from '../shared/states.js';
import { isFolder, resolveTyped } from '../system/files.js';
import { isReallyInside } from '../system/folders.js';
import { explainNoApp, findStarts, isSource } from './find-starts.js';
import { relativePath } from './forms/files.js';
import type { Start } from './forms/form.js';
import { formOf } from './forms/index.js';
import { entryOf, rivalsAmong, searchProject, startBelow, type Candidate } from './search.js';
import type { ListedApp } from './suite.js';

/** How the author called us, to spell the commands that choose among several apps. */
export interface Invocation {
  /** Such as `shinydesk check my-project`. */
  command: string;
  /** Whether `app.entry` came from `--entry`. */
  hasEntryFlag: boolean;
}

export const typeOf = (language: Language) => (language === 'r' ? 'r-shiny' : 'py-shiny');

const LISTED_AT_MOST = 30;

/** The ways in which one app can start. With none, the report says why. */
export function locateApp(
  listed: ListedApp,
  source: ConfigFile,
  invocation: Invocation,
  say: (note: string) => void,
): Start[] {
  const { root, config, report } = source;
  const { dir, key, entry } = listed;
  const fail = (message: string) => {
    report.problems.push({ severity: 'error', file: dir, message });
    return [];
  };
  const refuseEntry = (why: string) => {
    const message = `names ${quote(entry ?? '')}, ${why}`;
    if (invocation.hasEntryFlag) return fail(`--entry ${message}`);
    return report.error(`${key ?? 'app'}.entry`, message) ?? [];
  };

  let refusal =
    "but it must be an app's folder, a .R, .py, .Rmd or .qmd file, package::function or module:app.";
  const refuse = (why: string) => void (refusal = why);
  const { below, stated } = splitEntry(dir, entry);
  const top = path.join(dir, below);
  const starts = findStarts(top, { root, stated, refuse });
  const isSitePage = stated === null && entry !== null && !starts.some(isSource);
  if (isSitePage) starts.unshift(...findStarts(dir, { root, stated: entry }));
  if (starts.length > 0) return starts.map((start) => startBelow(start, below));
  if (stated !== null) return refuseEntry(refusal);

  // A suite names each app's own folder.
  const rules = { root, exclude: config.app.exclude };
  const all = searchProject(top, rules, key ? 0 : Infinity);
  const type = listed.type ?? config.build.type;
  const ofType = all.filter(({ start }) => typeOf(start.language) === type);
  const candidates = ofType.length > 0 ? ofType : all;
  const rivals = rivalsAmong(candidates, top);
  const nameOf = (one: Candidate) => path.posix.join(below, entryOf(one));
  const [first, second] = rivals;
  if (!first) {
    const why = explainNoApp(top);
    if (entry !== null) return refuseEntry(`a folder with no Shiny app. ${why}`);
    if (key) return report.error(`${key}.path`, `names a folder with no Shiny app. ${why}`) ?? [];
    return fail(`No Shiny app is in this folder or below it. ${why}`);
  }
  if (second) {
    const places = rivals.map(nameOf);
    const shared = new Set(places.filter((place, index) => place === places[index + 1]));
    // An R and a Python app in one folder are told apart by their files.
    const names = rivals.map(({ start }, index) => {
      const [place, app] = [places[index]!, { dir: top, ...start }];
      return shared.has(place) ? `${place}/${formOf(app).requiredFiles(app)[0]}` : place;
    });
    if (!key) return fail(severalApps(names, invocation));
    const message = `names a folder with several apps: ${listOf(names)}. Give one as this app's entry.`;
    return report.error(`${key}.path`, message) ?? [];
  }
  const others = candidates.filter((one) => one !== first && isSource(one.start)).map(nameOf);
  const passedOver = others.length > 0 && ` To take ${listOf(others)} instead, use --entry.`;
  say(`Found the app: ${quote(nameOf(first))}.${passedOver || ''}`);
  return [startBelow(first.start, below)];
}

/** An entry may be a folder, or `folder/package::function`. */
function splitEntry(dir: string, entry: string | null): { below: string; stated: string | null } {
  if (entry === null) return { below: '', stated: null };
  const [, typed = entry, call = null] = /^(.+)[/\\]([^/\\]+::[^/\\]+)$/.exec(entry) ?? [];
  const folder = resolveTyped(dir, typed);
  return isFolder(folder) && isReallyInside(dir, folder)
    ? { below: relativePath(dir, folder), stated: call }
    : { below: '', stated: entry };
}

function listOf(names: string[]): string {
  const more = names.length > 3 ? ` or one of ${names.length - 3} more` : '';
  return names.slice(0, 3).map(quote).join(', ') + more;
}

function severalApps(names: string[], { command }: Invocation): string {
  const more = names.length - LISTED_AT_MOST;
  return [
    'This project holds several apps:',
    ...names.slice(0, LISTED_AT_MOST).map((name) => `  ${name.replaceAll(/\p{Cc}/gu, ' ')}`),
    ...(more > 0 ? [`  and ${more} more`] : []),
    `To pick one: ${command} --entry ${asArgument(names[0]!)}`,
    `To make a suite of them all: ${command} --all`,
    'To keep the choice, set app.entry or apps in the config file, which "shinydesk init" writes.',
  ].join('\n');
}

/** A path as it must be typed in a terminal. */
export function asArgument(text: string, platform = process.platform): string {
  const plain = text.replaceAll(/\p{Cc}/gu, ' ');
  if (platform === 'win32') return /^[\w./:\\-]+$/.test(plain) ? plain : `"${plain}"`;
  return /^[\w./:-]+$/.test(plain) ? plain : `'${plain.replaceAll("'", String.raw`'\''`)}'`;
}
