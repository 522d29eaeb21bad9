import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { resources } from '../../e2e/support/paths.js';
import { pythonWith } from '../../e2e/support/python.js';
import { tempFolder } from '../../e2e/support/unit.js';

const COMPARE = `
import json, pathlib
from shinydesk_launch.font_list import shorten_font_listing, without_tables
shorten_font_listing()
import matplotlib
from matplotlib import font_manager
shortened = font_manager.fontManager
plain = font_manager.FontManager()
fonts = pathlib.Path(matplotlib.get_data_path(), "fonts")
whole = (fonts / "pdfcorefonts" / "Times-Roman.afm").read_bytes()
from io import BytesIO
damaged = whole.replace(b"KPX A C -40", b"KPX A C")
print(json.dumps({
    "listed": len(shortened.afmlist) > 0,
    "same": sorted(map(repr, shortened.afmlist)) == sorted(map(repr, plain.afmlist)),
    "shortened": len(without_tables(BytesIO(whole)).read()) < len(whole) / 10,
    "damagedIsWhole": without_tables(BytesIO(damaged)).read() == damaged,
    "width": matplotlib._afm.AFM(BytesIO(whole)).get_width_from_char_name("A"),
}))`;

test("matplotlib's first list of fonts is the same when shortened, and fonts then load whole", async () => {
  const python = await pythonWith('python-matplotlib-1', ['matplotlib']);
  const own = { PYTHONPATH: path.join(resources, 'launch', 'python'), MPLCONFIGDIR: tempFolder() };
  const options = { env: { ...process.env, ...own }, encoding: 'utf8' } as const;
  expect(JSON.parse(execFileSync(python, ['-B', '-c', COMPARE], options))).toEqual({
    listed: true,
    same: true,
    shortened: true,
    damagedIsWhole: true,
    width: 722,
  });
}, 300_000);
