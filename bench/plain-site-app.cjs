// The simplest Electron app that shows an exported site: express.static, on any free port.
const { app, BrowserWindow } = require('electron');
const express = require('express');

app.setPath('userData', process.env.PLAIN_USER_DATA);
process.once('disconnect', () => app.quit());
void app.whenReady().then(() => {
  const server = express()
    .use(express.static(process.env.PLAIN_SITE))
    .listen(0, '127.0.0.1', () => {
      const window = new BrowserWindow({ width: 1200, height: 800 });
      void window.loadURL(`http://127.0.0.1:${server.address().port}/`);
    });
});
