import type { AppSpec } from '../../../config/manifest.js';
import type { Config } from '../../../config/schema.js';
import { PINNED_VERSIONS } from '../../../interpreters/download/pins.js';
import { minorVersion, satisfies } from '../../../system/versions.js';

const OLDEST_PYTHON_MINOR = 9;

/** The image to build on, and the version of R or Python that it stands for. */
export function baseImageOf(app: AppSpec, config: Config): { image: string; version: string } {
  const { base_image } = config.container;
  if (base_image) return { image: base_image, version: 'custom' };
  const stated = config.dependencies[app.language].version;
  const constraint = app.dependencies.runtimeConstraint ?? '';
  if (app.language === 'r') {
    const version = stated ?? lockedR(constraint) ?? PINNED_VERSIONS.r;
    return { image: `docker.io/rocker/r-ver:${version}`, version };
  }
  const version = stated ?? pythonFitting(constraint);
  const tag = version === 'latest' ? 'slim' : `${version}-slim`;
  return { image: `docker.io/library/python:${tag}`, version };
}

/** renv.lock names one version. A mere lower bound is met by the pinned one. */
const lockedR = (constraint: string) => /^(?:==)?\s*(4\.\d+(?:\.\d+)?)$/.exec(constraint)?.[1];

function pythonFitting(constraint: string): string {
  const pinned = PINNED_VERSIONS.python;
  const named = constraint.match(/\d+\.\d+(?:\.\d+)?/g) ?? [];
  const newest = Number(minorVersion(pinned).split('.')[1]);
  const older = Array.from(
    { length: newest - OLDEST_PYTHON_MINOR },
    (_, i) => `3.${newest - 1 - i}`,
  );
  // A tag such as 3.12 stands for the newest patch of that series.
  const fits = (version: string) =>
    satisfies(version.split('.').length === 2 ? `${version}.99` : version, constraint);
  return [pinned, ...older, ...named].find(fits) ?? pinned;
}
