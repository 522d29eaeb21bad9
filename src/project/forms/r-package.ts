import { packageNameOf } from '../needs/description.js';
import type { AppForm } from './form.js';

const CALL = /^([A-Za-z][A-Za-z\d.]*):::?([A-Za-z.][\w.]*)(?:\(\))?$/;

/** An app behind `pkg::function`. */
export const rPackage: AppForm<{ kind: 'package'; package: string; function: string }> = {
  kind: 'package',
  find({ stated }) {
    const [, name, call] = CALL.exec(stated ?? '') ?? [];
    if (!name || !call) return [];
    return [{ language: 'r', entry: { kind: 'package', package: name, function: call } }];
  },
  rPackages: ({ entry: { package: name }, dir }) => [
    name === packageNameOf(dir) ? { name, source: { kind: 'local', path: dir } } : { name },
  ],
  requiredFiles: () => ['.'],
  shinyliveFiles: () => undefined,
  launch: ({ entry }) => ({ kind: 'package', name: `${entry.package}::${entry.function}` }),
};
