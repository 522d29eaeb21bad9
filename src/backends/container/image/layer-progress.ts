import { text } from '../../../shared/messages.js';
import type { Progress } from '../../../shared/states.js';
import type { EngineEvent } from './events.js';

const WAITING = /^(?:Pulling fs layer|Waiting|Downloading)$/;
const ARRIVED = /^(?:Download complete|Already exists|Extracting|Pull complete)$/;

/** Sums up a pull's events, layer by layer. An event that changes nothing gives undefined. */
export function layerProgress(): (event: EngineEvent) => Progress | undefined {
  const layers = new Map<string, number>();
  let last = '';
  return ({ id, status = '', progressDetail }) => {
    if (!id || !(WAITING.test(status) || ARRIVED.test(status))) return undefined;
    const { current = 0, total = 0 } = progressDetail ?? {};
    const share = ARRIVED.test(status) ? 1 : total > 0 ? Math.min(current / total, 0.99) : 0;
    layers.set(id, Math.max(share, layers.get(id) ?? 0));

    const shares = [...layers.values()];
    const done = shares.filter((each) => each === 1).length;
    const percent = Math.floor((100 * shares.reduce((sum, each) => sum + each)) / shares.length);
    const detail = text('progress.pulling-layers', { done, count: shares.length });
    if (last === detail + percent) return undefined;
    last = detail + percent;
    return { detail, percent };
  };
}
