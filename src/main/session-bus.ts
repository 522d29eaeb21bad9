import { once } from 'node:events';
import { sessionBus, type MessageBus } from '@jellybrick/dbus-next';
import { TIMED_OUT, within } from '../system/waiting.js';

const ATTEMPTS = 3;
const GREETING_MS = 5000;

/** Gives a connection once the bus has greeted it. The library never reports one that stalls. */
export async function connectToSessionBus(): Promise<MessageBus> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const bus = sessionBus();
    if ((await within(GREETING_MS, once(bus, 'connect'))) !== TIMED_OUT) return bus;
    bus.disconnect();
  }
  throw new Error('The session bus does not answer.');
}
