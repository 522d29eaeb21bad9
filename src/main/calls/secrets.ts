import path from 'node:path';
import { text } from '../../shared/messages.js';
import { isRecord, openStore } from '../../system/store.js';
import { askForText, dismissTextBox } from '../desktop/text-box.js';
import { askAlone } from '../files/pickers.js';
import { labelArgument, textArgument, type Call } from './call.js';
import { seal, unseal } from './keychain.js';

/** Until the program ends. Where there is no keychain, a secret is nowhere else. */
const remembered = new Map<string, string>();

/** Null when the user cancels. */
export async function getSecret(call: Call): Promise<string | null> {
  const [key, store] = [keyOf(call), storeOf(call)];
  const sealed = store.read()?.[key];
  const known = remembered.get(key) ?? (sealed && (await unseal(sealed)));
  if (known) return known;

  const typed = await ask(call, (await seal('test')) !== undefined);
  if (!typed) return typed;
  remembered.set(key, typed);
  const toKeep = await seal(typed);
  if (toKeep && !store.write({ ...store.read(), [key]: toKeep })) {
    call.shell.log.warn(`The secret ${key} could not be saved, and will be asked for again.`);
  }
  return typed;
}

export function forgetSecret(call: Call): boolean {
  const [key, store] = [keyOf(call), storeOf(call)];
  const wasRemembered = remembered.delete(key);
  const { [key]: sealed, ...others } = store.read() ?? {};
  if (sealed && !store.write(others)) throw new Error(`The secret ${key} could not be removed.`);
  return wasRemembered || sealed !== undefined;
}

async function ask(call: Call, hasKeychain: boolean): Promise<string | null> {
  const { shell, app, signal } = call;
  // An app that asks while it loads has no page yet.
  const page = shell.window.appContents ?? shell.window.lifecycleContents;
  if (!page || signal.aborted) return null;
  const name = labelArgument(call, 'name') ?? '';
  const prompt = labelArgument(call, 'prompt', 500) ?? text('calls.secret-prompt', { name });
  const keeping = text(hasKeychain ? 'calls.secret-kept' : 'calls.no-keychain');
  const question = { title: app.name, message: `${prompt}\n\n${keeping}`, suggestion: '' };
  const dismiss = () => dismissTextBox(page);
  signal.addEventListener('abort', dismiss);
  shell.window.raise();
  return askAlone(() => askForText(shell, page, { ...question, isSecret: true })).finally(() =>
    signal.removeEventListener('abort', dismiss),
  );
}

/** The apps of a suite do not share secrets. */
const keyOf = (call: Call) => `${call.app.id}/${textArgument(call, 'name')}`;

const isSealedSecrets = (value: unknown): value is Record<string, string> =>
  isRecord(value) && Object.values(value).every((each) => typeof each === 'string');

const storeOf = ({ shell }: Call) =>
  openStore(path.join(shell.folders.userData, 'secrets.json'), 1, isSealedSecrets, 0o600);
