import { setTimeout as delay } from 'node:timers/promises';
import { pythonWith } from '../e2e/support/python.js';
import type { ShellCommand } from '../src/cli/shell-process.js';
import type { Language } from '../src/shared/states.js';
import { ONE_OUTPUT_APPS, suiteOf } from './apps.js';
import { DASHBOARD_PYTHON_PACKAGES, DASHBOARDS } from './dashboards.js';
import { compare, measurePairs, type Comparison } from './pairs.js';
import type { Sight } from './screen-watch.js';
import type { Stage } from './stage.js';
import { treeMemory, wakeUps } from './tree-usage.js';

export type Results = Record<string, Comparison>;

/** Chromium caches a script's compiled code on its second and third use. */
const WARM_UPS = 3;
const CHOOSING_MS = 3000;
const SETTLE_MS = 3000;
const IDLE_MS = 5000;
const IDLE_PAIRS = 3;

async function warmPairs<T>(
  count: number,
  sides: ShellCommand[],
  measure: (side: ShellCommand) => Promise<T>,
) {
  const [ours, theirs] = sides as [ShellCommand, ShellCommand];
  const pairs = await measurePairs(
    WARM_UPS + count,
    () => measure(ours),
    () => measure(theirs),
  );
  return pairs.slice(WARM_UPS);
}

export async function measureLaunch(
  stage: Stage,
  language: Language,
  count: number,
): Promise<Results> {
  const ours = await stage.exported(language, ONE_OUTPUT_APPS[language]);
  const floor = await stage.floor(language);
  const launches = await warmPairs(count, [ours, floor], (side) =>
    stage.launch(side, 'output', (times) => times),
  );
  const seen = (mine: Sight, theirs = mine) =>
    compare(launches.map(([a, b]) => [a[mine], b[theirs]]));

  const idle = (side: ShellCommand) => () =>
    stage.launch(side, 'output', async (_times, pid) => {
      await delay(SETTLE_MS);
      const before = wakeUps(pid);
      await delay(IDLE_MS);
      // Counted from 1, so that a side that never wakes still gives a ratio.
      return { wakeUps: wakeUps(pid) - before + 1, memory: treeMemory(pid) };
    });
  const idles = await measurePairs(Math.min(count, IDLE_PAIRS), idle(ours), idle(floor));
  return {
    'launch to first output (ms)': seen('output'),
    "splash against the floor's first paint (ms)": seen('content'),
    "window against the floor's window (ms)": seen('window'),
    "splash against the floor's empty window (ms)": seen('content', 'window'),
    'idle memory, PSS (MB)': compare(idles.map(([a, b]) => [a.memory, b.memory])),
    'idle wake-ups of the main process in 5 s, plus one': compare(
      idles.map(([a, b]) => [a.wakeUps, b.wakeUps]),
    ),
  };
}

export async function measureDashboard(
  stage: Stage,
  language: Language,
  count: number,
): Promise<Results> {
  const files = DASHBOARDS[language];
  const interpreter = await pythonWith('python-dashboard-1', DASHBOARD_PYTHON_PACKAGES);
  const ours = await stage.exported(`dashboard-${language}`, files);
  ours.env.SHINYDESK_PYTHON = interpreter;
  const sides = [ours, await stage.floor(language, { files, interpreter })];
  const pairs = await warmPairs(count, sides, (side) =>
    stage.launch(side, 'output', (times) => times.output),
  );
  return { 'launch to the plot (ms)': compare(pairs) };
}

export async function measureCard(
  stage: Stage,
  language: Language,
  count: number,
): Promise<Results> {
  const suite = await stage.exported(`suite-${language}`, suiteOf(2, language));
  const pressCard = (side: ShellCommand) =>
    stage.launch(side, 'content', async () => {
      const chosen = delay(CHOOSING_MS);
      // With no window manager, nothing else gives the window the keyboard.
      const { stdout } = await stage.xdotool('mousemove', '800', '500', 'getmouselocation');
      await stage.xdotool('windowfocus', stdout.trim().split('window:')[1] ?? '');
      await chosen;
      await stage.xdotool('key', 'Return');
      return (await stage.screen.until('output')).output;
    });
  const whole = await warmPairs(count, [suite, await stage.floor(language)], (side) =>
    side === suite ? pressCard(side) : stage.launch(side, 'output', (times) => times.output),
  );
  const onCue = await stage.floor(language, { onCue: true });
  return {
    "card to first output, against the floor's whole launch (ms)": compare(whole),
    'the same, against the floor with its window open (ms)': compare(
      await warmPairs(count, [suite, onCue], pressCard),
    ),
  };
}

export async function measureLauncher(stage: Stage, count: number): Promise<Results> {
  const sides = [
    await stage.exported('hundred', suiteOf(100, 'r')),
    await stage.exported('ten', suiteOf(10, 'r')),
  ];
  const pairs = await warmPairs(count, sides, (side) =>
    stage.launch(side, 'content', (times) => times.content),
  );
  return { 'launcher of 100 apps against 10 (ms)': compare(pairs) };
}
