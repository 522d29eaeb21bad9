import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';

/** What a benchmark app's one output paints its whole page with. */
export const OUTPUT_COLOUR = '#ff00ff';

/** In the order in which they appear in the middle of the screen. */
export const SIGHTS = ['nothing', 'window', 'content', 'output'] as const;
export type Sight = (typeof SIGHTS)[number];

const POLL_MS = 4;
const TIMEOUT_MS = 120_000;
const OUTPUT_PIXEL = Number.parseInt(OUTPUT_COLOUR.slice(1), 16);
const SAMPLED_WIDTH = 400;
const SAMPLED_ROWS = [-240, -200, -160, -120, -90, -60, -30, 0, 30, 60];

/** Looks at Xvfb's frame buffer, so that both sides are timed by what a person would see. */
export function watchScreen(framebuffer: string) {
  const file = fs.openSync(framebuffer, 'r');
  // An XWD file: a header of big-endian words, a colour map, then the pixels.
  const header = Buffer.alloc(100);
  fs.readSync(file, header, 0, header.length, 0);
  const word = (index: number) => header.readUInt32BE(index * 4);
  const [width, height, rowBytes, pixelsAt] = [word(4), word(5), word(12), word(0) + word(19) * 12];
  const row = new Uint32Array(SAMPLED_WIDTH);

  function look(): Sight {
    const colours = new Set<number>();
    for (const offset of SAMPLED_ROWS) {
      const start = pixelsAt + (height / 2 + offset) * rowBytes + (width - SAMPLED_WIDTH) * 2;
      fs.readSync(file, row, 0, row.byteLength, start);
      for (let x = 0; x < row.length; x += 8) colours.add(row[x]! & 0xff_ff_ff);
    }
    if (colours.has(OUTPUT_PIXEL)) return 'output';
    if (colours.size > 2) return 'content';
    return colours.size === 1 && colours.has(0) ? 'nothing' : 'window';
  }

  return {
    /** The time from now until each sight up to `last` was first seen, or one past it. */
    async until(last: Sight): Promise<Record<Sight, number>> {
      const start = performance.now();
      const times: Partial<Record<Sight, number>> = {};
      while (times[last] === undefined) {
        await delay(POLL_MS);
        const elapsed = performance.now() - start;
        if (elapsed > TIMEOUT_MS) throw new Error(`No ${last} appeared on the screen.`);
        for (const sight of SIGHTS.slice(0, SIGHTS.indexOf(look()) + 1)) times[sight] ??= elapsed;
      }
      return times as Record<Sight, number>;
    },
    close: () => fs.closeSync(file),
  };
}
