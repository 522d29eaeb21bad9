import type { Session } from 'electron';
import type { Permissions } from '../../config/permissions.js';
import { isAppAddress, isHarmlessPermission } from '../pages/policy.js';
import type { OpenPage } from '../shell.js';
import type { Answers } from './answers.js';
import type { Questions } from './questions.js';
import {
  capabilitiesOf,
  describeDevice,
  isOffered,
  isPickedFileAccess,
  listsDevices,
  mayAskFor,
  type Capability,
} from './rules.js';

export interface DeviceAccess {
  page: OpenPage;
  permissions: Permissions;
  answers: Answers;
  questions: Questions;
  onAnswered(): void;
}

/** Lets the app's own origin have the clipboard and the listed devices, once the user allows it. */
export function governDevices(access: DeviceAccess): void {
  const { page, permissions, answers, questions } = access;
  const { app, policy } = page;
  const { session } = page.contents;
  const isListed = (needed: Capability[]) =>
    needed.length > 0 && needed.every((each) => mayAskFor(each, permissions));
  const isAllowed = (needed: Capability[]) =>
    isListed(needed) && needed.every((each) => answers.get(app.id, each));

  async function obtain(needed: Capability[]): Promise<boolean> {
    const open = needed.filter((each) => answers.get(app.id, each) === undefined);
    const isBlocked = needed.some((each) => answers.get(app.id, each) === false);
    if (open.length > 0 && !isBlocked) {
      const answer = await questions.mayUse(open);
      for (const each of open) answers.set(app.id, each, answer);
      if (answer !== undefined) access.onAnswered();
    }
    return isAllowed(needed);
  }

  // One question at a time, and its answer serves the requests that waited.
  let queue = Promise.resolve();
  session.setPermissionRequestHandler((_contents, permission, answer, details) => {
    const { requestingUrl: url } = details;
    if (isPickedFileAccess(permission, url, policy)) return answer(true);
    const needed = capabilitiesOf(permission, 'mediaTypes' in details ? details.mediaTypes : []);
    if (!isListed(needed) || !isAppAddress(url, policy)) {
      return answer(isHarmlessPermission(permission, url, policy));
    }
    queue = queue.then(() => obtain(needed).catch(() => false)).then(answer);
  });
  session.setPermissionCheckHandler((_contents, permission, origin, { mediaType }) => {
    if (isPickedFileAccess(permission, origin, policy)) return true;
    if (!isAppAddress(origin, policy)) return false;
    // These two only let the page ask for the chooser.
    if (permission === 'serial') return permissions.devices.includes('serial');
    if (permission === 'usb') return permissions.usb.length > 0;
    const needed = capabilitiesOf(permission, mediaType ? [mediaType] : []);
    return isAllowed(needed) || isHarmlessPermission(permission, origin, policy);
  });
  if (listsDevices(permissions)) governChoosers(session, access);
}

function governChoosers(session: Session, access: DeviceAccess): void {
  const { page, permissions, answers, questions } = access;
  const appId = page.app.id;
  let isChoosing = false;

  async function choose<T extends object>(kind: 'serial' | 'usb', found: T[]) {
    if (isChoosing) return undefined;
    isChoosing = true;
    const offered = found.filter((each) =>
      isOffered(kind, describeDevice(kind, each), permissions),
    );
    const described = offered.map((each) => describeDevice(kind, each));
    const index =
      (await questions.choose(kind, described).finally(() => (isChoosing = false))) ?? -1;
    const chosen = described[index];
    if (chosen) answers.set(appId, chosen.key, true);
    return offered[index];
  }
  const forget = (kind: string, device: object) =>
    answers.set(appId, describeDevice(kind, device).key, undefined);

  // The session may still have the listeners of an earlier run of its app.
  for (const event of ['select-serial-port', 'select-usb-device'])
    session.removeAllListeners(event);
  for (const event of ['serial-port-revoked', 'usb-device-revoked'])
    session.removeAllListeners(event);
  session
    .on('select-serial-port', (event, ports, _contents, answer) => {
      event.preventDefault();
      void choose('serial', ports).then((port) => answer(port?.portId ?? ''));
    })
    .on('select-usb-device', (event, { deviceList }, answer) => {
      event.preventDefault();
      void choose('usb', deviceList).then((usb) => (usb ? answer(usb.deviceId) : answer()));
    })
    .on('serial-port-revoked', (_event, { port }) => forget('serial', port))
    .on('usb-device-revoked', (_event, { device }) => forget('usb', device));
  session.setDevicePermissionHandler(({ deviceType, origin, device }) => {
    const described = describeDevice(deviceType, device);
    return (
      isAppAddress(origin, page.policy) &&
      isOffered(deviceType, described, permissions) &&
      answers.get(appId, described.key) === true
    );
  });
}
