import { promisify } from 'node:util';
import { createClient, type Client, type Display } from 'x11';
import { within } from '../../system/waiting.js';

const ANY_TYPE = 0;

/**
 * Whether a window of the process sits inside another program's, as an icon in an X11 tray does.
 * Only the X server knows, and a desktop need not have a tool that asks it.
 */
export async function hasEmbeddedWindow(display: string, pid: number, timeoutMs: number) {
  let client: Client | undefined;
  const answer = new Promise<boolean>((resolve, reject) => {
    client = createClient({ display, disableBigRequests: true, shm: false }, (error, connected) =>
      error ? reject(error) : resolve(search(connected, pid)),
    );
    client.on('error', () => {});
  });
  const found = await within(timeoutMs, answer).catch(() => false);
  client?.stream?.destroy();
  return found === true;
}

async function search({ client, screen }: Display, pid: number): Promise<boolean> {
  const atom = promisify(client.InternAtom.bind(client));
  const tree = promisify(client.QueryTree.bind(client));
  const property = promisify(client.GetProperty.bind(client));
  const [embedInfo, owner] = await Promise.all([
    atom(false, '_XEMBED_INFO'),
    atom(false, '_NET_WM_PID'),
  ]);

  // Any window may close while it is being asked about.
  async function childrenOf(windows: number[]): Promise<number[]> {
    const trees = await Promise.all(windows.map((id) => tree(id).catch(() => undefined)));
    return trees.flatMap((each) => each?.children ?? []);
  }
  async function firstNumber(id: number, name: number): Promise<number | undefined> {
    const value = await property(0, id, name, ANY_TYPE, 0, 1).catch(() => undefined);
    return value?.data.length === 4 ? value.data.readUInt32LE() : undefined;
  }
  const isOurIcon = async (id: number) =>
    (await firstNumber(id, owner)) === pid && (await firstNumber(id, embedInfo)) !== undefined;

  // An icon that no tray has taken is a child of the root, so the search starts below those.
  let level = await childrenOf(screen.map(({ root }) => root));
  while ((level = await childrenOf(level)).length > 0) {
    if ((await Promise.all(level.map(isOurIcon))).includes(true)) return true;
  }
  return false;
}
