import { execFile, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { promisify } from 'node:util';
import { OWNER_LABEL, ownerOf } from '../../src/backends/container/lease.js';
import { makeTempFolder, removeFolder, writeFiles, type Files } from '../support/files.js';
import { rigPart } from '../support/rig.js';
import { debianRootfs } from './rootfs.js';

/** Debian with R Shiny and Python. Its apt knows one package, which holds `APT_FILE`. */
export const BASE_IMAGE = 'localhost/shinydesk-tests/base:1';
export const APT_PACKAGE = 'shinydesk-greeting';
export const APT_FILE = '/usr/share/greeting.txt';

/** An author's own image, of a few megabytes: it serves the app's files, and ignores signals. */
export const OWN_IMAGE = 'localhost/shinydesk-tests/own:1';

const exec = promisify(execFile);

/** Podman with storage and settings of the tests' own. Linux only. */
export class Podman {
  /** Give these to whatever is to use it. They also keep it from any other engine's socket. */
  readonly env: Record<string, string>;
  readonly socket = path.join(makeTempFolder(), 'engine.sock');
  #stop: (() => Promise<unknown>) | undefined;

  private constructor(rig: string) {
    this.env = {
      CONTAINERS_CONF: path.join(rig, 'containers.conf'),
      CONTAINERS_STORAGE_CONF: path.join(rig, 'storage.conf'),
      CONTAINERS_REGISTRIES_CONF: path.join(rig, 'registries.conf'),
      SHINYDESK_ENGINE_HOSTS: `unix://${this.socket}`,
    };
  }

  /** Without `service`, nothing listens at the socket, and the shell starts a service itself. */
  static async open({ service = true } = {}): Promise<Podman> {
    const rootfs = await debianRootfs();
    const rig = await rigPart('podman-1', async (folder) => {
      const podman = new Podman(writeFiles(folder, settings(folder)));
      await podman.#makeImages(rootfs);
      await podman.close();
    });
    const podman = new Podman(rig);
    if (service) await podman.#startService();
    return podman;
  }

  /** Runs the `podman` command, and gives what it prints. */
  async run(...args: string[]): Promise<string> {
    const { stdout } = await exec('podman', args, { env: { ...process.env, ...this.env } });
    return stdout.trim();
  }

  /** The names of the containers, in any state, of the app with this data folder. */
  async containersOf(userData: string, ...filters: string[]): Promise<string[]> {
    const owner = ownerOf({ folders: { userData, cache: '', resources: '' } });
    const filter = `--filter=label=${OWNER_LABEL}=${owner}`;
    return (await this.run('ps', '--all', filter, ...filters, '--format={{.Names}}'))
      .split('\n')
      .filter(Boolean);
  }

  async build(name: string, files: Files): Promise<void> {
    const folder = writeFiles(makeTempFolder(), files);
    await this.run('build', '--network=none', '--layers=false', '--tag', name, folder).finally(() =>
      removeFolder(folder),
    );
  }

  /** Ends the service outright. Its containers go on running. */
  async killService(): Promise<void> {
    await this.#stop?.();
  }

  async close(): Promise<void> {
    await this.killService();
    removeFolder(path.dirname(this.socket));
  }

  async #startService(): Promise<void> {
    // The idle limit ends it even if the tests are killed.
    const child = spawn('podman', ['system', 'service', '--time=600', `unix://${this.socket}`], {
      env: { ...process.env, ...this.env },
      stdio: 'ignore',
    });
    const exited = once(child, 'exit');
    this.#stop = () => (child.kill('SIGKILL'), exited);
    while (!fs.existsSync(this.socket)) {
      if (child.exitCode !== null) throw new Error('"podman system service" ended at once.');
      await delay(50);
    }
  }

  async #makeImages(rootfs: string): Promise<void> {
    await this.run('import', rootfs, 'localhost/shinydesk-tests/debian:1');
    await this.build(BASE_IMAGE, {
      'package/DEBIAN/control': `Package: ${APT_PACKAGE}\nVersion: 1\nArchitecture: all\nMaintainer: shinydesk\nDescription: For tests\n`,
      [`package${APT_FILE}`]: 'from apt',
      Containerfile: `FROM localhost/shinydesk-tests/debian:1
COPY package /srv/package
RUN mkdir /srv/apt && cd /srv/apt && dpkg-deb --build ../package p.deb \\
  && printf '%s\\nFilename: ./p.deb\\nSize: %s\\nSHA256: %s\\n' "$(dpkg-deb --field p.deb)" \\
    "$(stat -c %s p.deb)" "$(sha256sum p.deb | cut -c1-64)" > Packages \\
  && rm -f /etc/apt/sources.list.d/* && echo 'deb [trusted=yes] file:/srv/apt ./' > /etc/apt/sources.list
`,
    });
    await this.build(OWN_IMAGE, {
      busybox: fs.readFileSync('/bin/busybox'),
      Containerfile: `FROM scratch
COPY --chmod=755 busybox /bin/busybox
CMD ["/bin/busybox", "sh", "-c", "echo serving with $SHINYDESK_SECRET; exec /bin/busybox httpd -f -p $HOST:$PORT"]
`,
    });
  }
}

function settings(folder: string): Files {
  // Podman notices a reboot by this folder being gone, and wants a short path for it.
  const volatile = `/tmp/shinydesk-podman-${createHash('sha256').update(folder).digest('hex').slice(0, 8)}`;
  removeFolder(volatile);
  return {
    // runc and modest limits, for machines that are themselves containers or small VMs.
    'containers.conf': `[containers]
default_ulimits = ["nofile=1024:1024", "nproc=4096:4096"]
[engine]
runtime = "runc"
cgroup_manager = "cgroupfs"
events_logger = "file"
lock_type = "file"
tmp_dir = "${volatile}/tmp"
[network]
network_config_dir = ${JSON.stringify(path.join(folder, 'networks'))}
`,
    'storage.conf': `[storage]
driver = "overlay"
graphroot = ${JSON.stringify(path.join(folder, 'storage'))}
runroot = "${volatile}/run"
[storage.options.overlay]
skip_mount_home = "true"
`,
    'registries.conf': `[[registry]]
location = "127.0.0.1"
insecure = true
${['docker.io', 'localhost'].map((name) => `[[registry]]\nlocation = "${name}"\nblocked = true`).join('\n')}
`,
  };
}
