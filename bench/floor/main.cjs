// The floor: the least that opens a Shiny app in Electron. It checks and guards nothing.
const [command, ...args] = JSON.parse(process.env.FLOOR_COMMAND);
const start = () => require('node:child_process').spawn(command, args, { stdio: 'ignore' });
let server = process.env.FLOOR_ON_CUE ? undefined : start();
const { app, BrowserWindow } = require('electron');
const port = Number(process.env.FLOOR_PORT);
app.setPath('userData', process.env.FLOOR_USER_DATA);
app.on('quit', () => server?.kill('SIGKILL'));
process.on('disconnect', () => app.quit());
void app.whenReady().then(() => {
  const window = new BrowserWindow({ width: 1200, height: 800 });
  const load = () => {
    const socket = require('node:net').connect(port, '127.0.0.1');
    socket.on('connect', () => void (socket.end(), window.loadURL(`http://127.0.0.1:${port}`)));
    socket.on('error', () => setTimeout(load, 10));
  };
  if (server) return load();
  // As a launcher card: the window is open, and a key starts the interpreter.
  void window.loadURL('data:text/html,<body style="background:linear-gradient(white,gray)">');
  window.webContents.once('before-input-event', () => ((server = start()), load()));
});
