// Loaded before the shell: gives Electron 22 and its Node 16 the newer parts that the shell uses.
const { EventEmitter } = require('node:events');
const Module = require('node:module');
const net = require('node:net');
const v8 = require('node:v8');
const electron = require('electron');

class BaseWindow extends electron.BrowserWindow {
  constructor(options) {
    super(options);
    this.contentView = Object.assign(new EventEmitter(), {
      getBounds: () => this.getContentBounds(),
      removeChildView: (view) => this.removeBrowserView(view),
      addChildView: (view, index) => {
        const above = index === 0 ? this.getBrowserViews() : [];
        this.addBrowserView(view);
        for (const other of above) this.setTopBrowserView(other);
      },
    });
    this.on('resize', () => this.contentView.emit('bounds-changed'));
  }
}

// Node 16 aborts on Windows when a socket with `onread` is reset. Electron 33's Node does not.
class Socket extends net.Socket {
  constructor({ onread, ...options } = {}) {
    super(options);
    if (!onread) return;
    this.push = (chunk) =>
      chunk ? onread.callback(chunk.copy(onread.buffer), onread.buffer) : super.push(chunk);
  }
}

const adapted = {
  electron: Object.create(
    electron,
    Object.getOwnPropertyDescriptors({ BaseWindow, WebContentsView: electron.BrowserView }),
  ),
  'node:net': { ...net, Socket },
};
const load = Module._load;
Module._load = (name, ...rest) => adapted[name] ?? load(name, ...rest);

electron.app.on('web-contents-created', (_event, contents) => {
  contents.navigationHistory = {
    clear: () => contents.clearHistory(),
    canGoBack: () => contents.canGoBack(),
    canGoForward: () => contents.canGoForward(),
  };
});

AbortSignal.any = (signals) => {
  const controller = new AbortController();
  for (const signal of signals) {
    if (signal.aborted) controller.abort(signal.reason);
    signal.addEventListener('abort', () => controller.abort(signal.reason));
  }
  return controller.signal;
};
AbortSignal.prototype.throwIfAborted = function () {
  if (this.aborted) throw this.reason;
};
URL.canParse = (...parts) => {
  try {
    return Boolean(new URL(...parts));
  } catch {
    return false;
  }
};
globalThis.structuredClone = (value) => v8.deserialize(v8.serialize(value));
const IN_PLACE = { toSorted: 'sort', toReversed: 'reverse', toSpliced: 'splice' };
for (const [copying, inPlace] of Object.entries(IN_PLACE)) {
  Reflect.defineProperty(Array.prototype, copying, {
    value(...args) {
      const copy = [...this];
      copy[inPlace](...args);
      return copy;
    },
  });
}
