import fs from 'node:fs';
import { createRequire } from 'node:module';

/** Square PNG images by their size in pixels. */
export type IconSet = Map<number, Buffer>;

const SIZES = [512, 256, 128, 64, 48, 32, 24, 16];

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
  for (const size of SIZES) {
    // Each is drawn from the largest that is at most twice its size: a longer step skips pixels.
    const [, source] = [...icons].find(([larger]) => larger <= 2 * size)!;
    icons.set(size, draw(source, 'image/png', size).png);
  }
  return icons;
}

async function loadRenderer() {
  const resvg = await import('@resvg/resvg-wasm');
  const wasm = createRequire(import.meta.url).resolve('@resvg/resvg-wasm/index_bg.wasm');
  await resvg.initWasm(fs.readFileSync(wasm));
  return resvg;
}
