import { describeEngine } from '../../backends/container/engine/describe.js';
import { packagingTools } from '../../packaging/preflight.js';
import { adviceOf, titleOf } from '../../shared/failure.js';
import { messageOf } from '../../system/failure.js';
import type { TaskContext } from '../../system/task-context.js';
import { findElectron } from '../electron/obtain.js';
import { lacking, present, type Finding } from './finding.js';
import { examineLanguage } from './languages.js';

const OLDEST_NODE = 20;

/** Looks only: it downloads and installs nothing. */
export async function examineMachine(context: TaskContext): Promise<Finding[]> {
  const [r, python, engine] = await Promise.all([
    examineLanguage('r', context),
    examineLanguage('python', context),
    examineEngine(context),
  ]);
  const tools = packagingTools(context.env).map(({ name, path, neededFor, remedy }) =>
    path ? present(name, path) : lacking(name, `Not found; ${neededFor} needs it.`, remedy),
  );
  return [examineNode(), examineElectron(context), ...r, ...python, engine, ...tools];
}

function examineNode(): Finding {
  const detail = `${process.versions.node} at ${process.execPath}`;
  return Number.parseInt(process.versions.node, 10) >= OLDEST_NODE
    ? present('Node', detail)
    : lacking('Node', detail, `Install Node ${OLDEST_NODE} or later from https://nodejs.org/.`);
}

function examineElectron(context: TaskContext): Finding {
  const name = 'Electron';
  const otherwise =
    'Or set ELECTRON_MIRROR to a mirror, or SHINYDESK_ELECTRON_DIST to an unpacked Electron.';
  try {
    const found = findElectron(context);
    const remedy = `The first "shinydesk run" downloads it. ${otherwise}`;
    if (!found) return lacking(name, 'Not downloaded yet.', remedy);
    const detail = `${found.version ?? 'From SHINYDESK_ELECTRON_DIST,'} at ${found.dir}`;
    if (found.origin !== 'fallback') return present(name, detail);
    return lacking(
      name,
      `${detail}: out of support, good for trying an app but not for shipping one.`,
      `Run "shinydesk run" where github.com is in reach. ${otherwise}`,
    );
  } catch (error) {
    return lacking(name, 'Not found.', messageOf(error));
  }
}

async function examineEngine(context: TaskContext): Promise<Finding> {
  const name = 'Container engine';
  const engine = await describeEngine(context);
  if (engine.ok) return present(name, `${engine.name} ${engine.version} at ${engine.address}`);
  const { failure } = engine;
  const detail = [titleOf(failure), failure.log?.trim()].filter(Boolean).join('\n');
  return lacking(name, detail, adviceOf(failure));
}
