import fs from 'node:fs';
import { createRequire } from 'node:module';

/** Square PNG images by their size in pixels. */
export type IconSet = Map<number, Buffer>;

// Each comes from one at most twice as large, as a longer step would skip pixels.
const SIZES: [size: number, from: number][] = [
  [512, 1024],
  [256, 512],
  [128, 256],
  [64, 128],
  [48, 64],
  [32, 64],
  [24, 48],
  [16, 32],
];

let loaded: Promise<typeof import('@resvg/resvg-wasm')> | undefined;

/** Every size from one PNG, JPEG, GIF or SVG, centred on a square. Undefined if nothing shows. */
export async function renderIconSet(image: Buffer, type: string): Promise<IconSet | undefined> {
  const { Resvg } = await (loaded ??= loadRenderer());
  const draw = (source: Buffer, sourceType: string, size: number) => {
    const href = `data:${sourceType};base64,${source.toString('base64')}`;
    const box = `width="${size}" height="${size}"`;
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${box}><image ${box} href="${href}"/></svg>`;
    const renderer = new Resvg(svg);
    const drawn = renderer.render();
    const result = { png: Buffer.from(drawn.asPng()), isBlank: drawn.pixels.every((v) => v === 0) };
    drawn.free();
    renderer.free();
    return result;
  };
  const largest = draw(image, type, 1024);
  if (largest.isBlank) return undefined;
  const icons: IconSet = new Map([[1024, largest.png]]);
  for (const [size, from] of SIZES) {
    icons.set(size, draw(icons.get(from) ?? largest.png, 'image/png', size).png);
  }
  return icons;
}

async function loadRenderer() {
  const resvg = await import('@resvg/resvg-wasm');
  const wasm = createRequire(import.meta.url).resolve('@resvg/resvg-wasm/index_bg.wasm');
  await resvg.initWasm(fs.readFileSync(wasm));
  return resvg;
}
