/**
 * The block maps of the installed version and of the installer at `url`. electron-updater would
 * look in the address for a version of three numbers, and so miss one such as `1.2` or `1.0.0.9000`.
 */
export function blockMapAddresses(url: URL, installed: string, offered: string): [URL, URL] {
  const [old, fresh] = [new URL(url), new URL(url)];
  const [from, to] = [offered, installed].map((version) => version.replace(/^v/, ''));
  fresh.pathname += '.blockmap';
  // GitHub has a folder for each release's tag.
  old.pathname = fresh.pathname
    .replace(`/releases/download/v${from}/`, `/releases/download/v${to}/`)
    .replace(`/releases/download/${from}/`, `/releases/download/${to}/`)
    .replace(`-${from}-win-`, `-${to}-win-`)
    .replace(`-${from}-mac-`, `-${to}-mac-`);
  return [old, fresh];
}
