import type { IconSet } from './render.js';

const PNG_START = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
const ICO_SIZES = new Set([16, 24, 32, 48, 64, 128, 256]);
// The types that hold a PNG, the Retina ones among them.
const ICNS_TYPES = {
  ic11: 32,
  ic12: 64,
  ic07: 128,
  ic08: 256,
  ic13: 256,
  ic09: 512,
  ic14: 512,
  ic10: 1024,
};

export function toIco(icons: IconSet): Buffer {
  const images = [...icons].filter(([size]) => ICO_SIZES.has(size));
  const header = Buffer.alloc(6 + 16 * images.length);
  header.writeUInt16LE(1, 2);
  header.writeUInt16LE(images.length, 4);
  let offset = header.length;
  images.forEach(([size, png], index) => {
    const entry = header.subarray(6 + 16 * index);
    // Width and height, where 0 means 256; then planes and bits for each pixel.
    entry.set([size % 256, size % 256, 0, 0, 1, 0, 32, 0]);
    entry.writeUInt32LE(png.length, 8);
    entry.writeUInt32LE(offset, 12);
    offset += png.length;
  });
  return Buffer.concat([header, ...images.map(([, png]) => png)]);
}

export function toIcns(icons: IconSet): Buffer {
  const block = (type: string, content: Buffer) => {
    const header = Buffer.alloc(8);
    header.write(type);
    header.writeUInt32BE(content.length + 8, 4);
    return Buffer.concat([header, content]);
  };
  const blocks = Object.entries(ICNS_TYPES).flatMap(([type, size]) => {
    const png = icons.get(size);
    return png ? [block(type, png)] : [];
  });
  return block('icns', Buffer.concat(blocks));
}

/** Whether this is an .ico with the 256 pixel image that Windows installers need. */
export function isFullIco(file: Buffer): boolean {
  if (file.length < 6 || file.readUInt32LE(0) !== 0x1_0000) return false;
  return Array.from({ length: file.readUInt16LE(4) }, (_, i) => file[6 + 16 * i]).includes(0);
}

export const isIcns = (file: Buffer): boolean => file.toString('latin1', 0, 4) === 'icns';

/** The widest PNG in a file: the file itself, or one of those in an .ico or .icns. */
export function largestPng(file: Buffer): { png: Buffer; width: number } | undefined {
  let best: { png: Buffer; width: number } | undefined;
  for (let at = file.indexOf(PNG_START); at >= 0; at = file.indexOf(PNG_START, at + 1)) {
    const end = endOfPng(file, at);
    const width = end ? file.readUInt32BE(at + 16) : 0;
    if (width > (best?.width ?? 0)) best = { png: file.subarray(at, end), width };
  }
  return best;
}

function endOfPng(file: Buffer, start: number): number | undefined {
  let at = start + PNG_START.length;
  for (; at + 12 <= file.length; at += 12 + file.readUInt32BE(at)) {
    if (file.toString('latin1', at + 4, at + 8) === 'IEND') return at + 12;
  }
  return undefined;
}
