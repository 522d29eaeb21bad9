import path from 'node:path';
import { asWarning, hasErrors, type Problem } from '../../../config/problem.js';
import { findFile, namesIn } from '../../../system/files.js';
import { PYTHON_LISTS } from './index.js';
import type { ListFormat, PythonList } from './list.js';

export interface FoundList extends PythonList {
  file: string;
  format: ListFormat;
}

interface Reading {
  file: string;
  format: ListFormat;
  list: PythonList | undefined;
  problems: Problem[];
}

/** The lists in these folders, in the order in which they count. */
export function findLists(folders: string[], problems: Problem[]): FoundList[] {
  const readings = folders.flatMap(readFolder);
  const isSound = (reading: Reading) => !hasErrors(reading.problems);
  const usable = readings.filter((one) => isSound(one) && one.list?.packages.length);
  const first = usable[0];
  const standard = usable.some(({ format }) => format.isStandard);
  for (const [index, reading] of readings.entries()) {
    const isAhead = !first || index <= readings.indexOf(first);
    // A fault stops the app only in a list that it cannot do without.
    if (reading.format.isStandard || reading === first || (isAhead && !standard))
      for (const problem of reading.problems) problems.push(problem);
    else if (!isSound(reading)) problems.push(passedOver(reading.problems));
  }
  return readings.flatMap((reading) => {
    const { file, format, list } = reading;
    return list && (format.isStandard || isSound(reading)) ? { ...list, file, format } : [];
  });
}

function passedOver(problems: Problem[]): Problem {
  const fault = problems.find(({ severity }) => severity === 'error')!;
  return asWarning({ ...fault, message: `${fault.message} Until then, this file is not used.` });
}

/** Read from the last format to the first, since a lock may need the list that it is made from. */
function readFolder(dir: string): Reading[] {
  const names = namesIn(dir);
  const readings: Reading[] = [];
  for (const format of PYTHON_LISTS.toReversed()) {
    const name = format.names.map((wanted) => findFile(dir, wanted, names)).find(Boolean);
    if (!name) continue;
    const [file, problems] = [path.join(dir, name), [] as Problem[]];
    const source = readings.find((one) => one.format.names[0] === format.lockOf);
    const list = format.read(file, problems, source?.list?.packages ?? []);
    readings.unshift({ file, format, list, problems });
  }
  return readings;
}
