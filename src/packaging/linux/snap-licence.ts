import { PROPRIETARY } from '../../config/keys/licence.js';
import type { Manifest } from '../../config/manifest.js';

/** snapd installs no snap whose licence is missing from its own list. Version 2.57 has these. */
const KNOWN = new RegExp(
  `^(${[
    'AND|OR|Proprietary|MIT(-0)?|ISC|Zlib|Unlicense|0BSD|BSD-[234]-Clause|BSL-1\\.0|BUSL-1\\.1',
    '(Apache|Artistic|MPL)-2\\.0|EPL-[12]\\.0|EUPL-1\\.[12]|CECILL-(2\\.[01]|B|C)',
    '(GPL-[23]\\.0|LGPL-(2\\.[01]|3\\.0))(-only|-or-later|\\+)?|AGPL-3\\.0(-only|-or-later)?',
    'CC0-1\\.0|CC-BY(-NC)?(-SA|-ND)?-[34]\\.0',
  ].join('|')})$`,
);

/** Undefined where some snapd might refuse it. */
export function snapLicence(licence: string | null): string | undefined {
  const spelled = licence?.replaceAll(PROPRIETARY, 'Proprietary');
  return spelled?.match(/[^ ()]+/g)?.every((word) => KNOWN.test(word)) ? spelled : undefined;
}

export const snapLicenceWarnings = ({ config: { linux } }: Manifest): string[] =>
  linux.license && !snapLicence(linux.license)
    ? [`The snap names no licence, as a snapd that does not know ${linux.license} would refuse it.`]
    : [];
