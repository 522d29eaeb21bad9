import { VERIFY_VARIABLE } from '../../shared/verification.js';

/** The environment without what was meant for this shell: the app may well start another. */
export function userEnvironment(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const { SHINYDESK_MANIFEST: _manifest, [VERIFY_VARIABLE]: _verify, ...users } = env;
  return users;
}
