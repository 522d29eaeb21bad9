import { closest } from 'fastest-levenshtein';
import { listOf, scalar } from './kinds.js';
import type { Kind } from './key.js';

/** The freedesktop menu specification's main categories, each with Debian's section for it. */
export const MAIN_CATEGORIES: Record<string, string> = {
  AudioVideo: 'video',
  Audio: 'sound',
  Video: 'video',
  Development: 'devel',
  Education: 'education',
  Game: 'games',
  Graphics: 'graphics',
  Network: 'net',
  Office: 'misc',
  Science: 'science',
  Settings: 'admin',
  System: 'admin',
  Utility: 'utils',
};

/** Its additional ones. Those that it reserves for parts of a desktop are not for an app. */
const ADDITIONAL = `2DGraphics 3DGraphics Accessibility ActionGame Adult AdventureGame Amusement
  ArcadeGame Archiving Art ArtificialIntelligence Astronomy AudioVideoEditing Biology BlocksGame
  BoardGame Building Calculator Calendar CardGame Chart Chat Chemistry Clock Compression
  ComputerScience ConsoleOnly Construction ContactManagement Core DataVisualization Database
  Debugger DesktopSettings Dialup Dictionary DiscBurning Documentation Economy Electricity
  Electronics Email Emulator Engineering Feed FileManager FileTools FileTransfer Filesystem Finance
  FlowChart GNOME GTK GUIDesigner Geography Geology Geoscience HamRadio HardwareSettings History
  Humanities IDE IRCClient ImageProcessing InstantMessaging Java KDE KidsGame Languages Literature
  LogicGame Maps Math MedicalSoftware Midi Mixer Monitor Motif Music News NumericalAnalysis OCR P2P
  PDA PackageManager ParallelComputing Photography Physics Player Presentation Printing Profiling
  ProjectManagement Publishing Qt RasterGraphics Recorder RemoteAccess RevisionControl Robotics
  RolePlaying Scanning Security Sequencer Shooter Simulation Spirituality Sports SportsGame
  Spreadsheet StrategyGame TV Telephony TelephonyTools TerminalEmulator TextEditor TextTools
  Translation Tuner VectorGraphics VideoConference Viewer WebBrowser WebDevelopment WordProcessor
  XFCE`.split(/\s+/);

export const CATEGORIES = [...Object.keys(MAIN_CATEGORIES), ...ADDITIONAL];

const plain = (name: string) => name.toLowerCase().replaceAll(/[\s_-]/g, '');
const BY_PLAIN_NAME = new Map(CATEGORIES.map((name) => [plain(name), name]));
const nearest = (typed: string) =>
  BY_PLAIN_NAME.get(closest(plain(typed.slice(0, 40)), [...BY_PLAIN_NAME.keys()]));

const list = listOf(
  scalar(
    'categories',
    (typed) => `a category of the freedesktop menu specification, such as ${nearest(typed)}`,
    // The specification leaves the names that start with X- to anybody.
    (typed) => (/^X-[A-Za-z\d-]+$/.test(typed) ? typed : BY_PLAIN_NAME.get(plain(typed))),
    { anyOf: [{ enum: CATEGORIES }, { type: 'string' }] },
  ),
);

export const categories: Kind<string[]> = {
  ...list,
  // Audio and Video are valid only beside AudioVideo.
  schema: list.schema.transform((names) =>
    names.some((name) => name === 'Audio' || name === 'Video')
      ? [...new Set([...names, 'AudioVideo'])]
      : names,
  ),
};
