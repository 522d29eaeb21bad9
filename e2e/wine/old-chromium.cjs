// Runs before the app's preload: gives Chromium 108 the newer parts that the shell uses in a page.
const adapt = () => {
  URL.parse = (...parts) => {
    try {
      return new URL(...parts);
    } catch {
      return null;
    }
  };
};
adapt();
void require('electron').webFrame.executeJavaScript(`(${String(adapt)})()`);
