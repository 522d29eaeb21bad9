import fs from 'node:fs';
import path from 'node:path';

/** Where a Linux bundle keeps the shared libraries that a desktop lacks. */
export const systemLibraries = (bundle: string): string => path.join(bundle, 'system');

/** Libraries that read files of their own, from `share/<folder>` unless a variable says where. */
export const LIBRARY_DATA = [
  { library: 'libproj.', folder: 'proj', variables: ['PROJ_DATA', 'PROJ_LIB'] },
  { library: 'libgdal.', folder: 'gdal', variables: ['GDAL_DATA'] },
];

/** The variables that lead such libraries to the files that came with them. */
export function libraryDataEnv(bundle: string): Record<string, string> {
  const pairs = LIBRARY_DATA.flatMap(({ folder, variables }) => {
    const place = path.join(systemLibraries(bundle), folder);
    return fs.existsSync(place) ? variables.map((name) => [name, place] as const) : [];
  });
  return Object.fromEntries(pairs);
}
