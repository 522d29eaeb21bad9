import fs from 'node:fs';
import path from 'node:path';
import { withDefaultIndex } from '../../src/packages/python/default-index.js';
import { PINNED_UV } from '../../src/packages/python/pinned-uv.js';
import { indexesOf, pipSettings } from '../../src/packages/python/pip-settings.js';
import { obtainWheelProgram } from '../../src/packages/python/wheel-program.js';
import { rigPart } from '../support/rig.js';
import { testContext } from '../support/unit.js';

/** The folder of a real uv, fetched once by the product's own means. */
export async function uvFolder(): Promise<string> {
  const { platform, arch } = process;
  const wanted = {
    project: 'uv',
    program: 'uv',
    pin: PINNED_UV,
    platform,
    arch,
  };
  return rigPart(`uv-${PINNED_UV.version}`, async (folder) => {
    const { context } = testContext();
    const settings = await withDefaultIndex(pipSettings(process.env), context);
    const program = await obtainWheelProgram({ ...wanted, indexes: indexesOf(settings) }, context);
    fs.cpSync(path.dirname(program), folder, { recursive: true });
  });
}
