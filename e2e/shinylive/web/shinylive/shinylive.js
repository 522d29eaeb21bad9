// A stand-in for Shinylive's viewer, with its markup. The "app" is a script whose last value
// becomes the output `result`.

export async function runExportedApp({ id, appEngine }) {
  const root = document.getElementById(id);
  root.innerHTML = `<div class="shinylive-viewer">
    <iframe class="app-frame" style="border: 0; width: 100vw; height: 100vh"></iframe>
  </div>`;
  try {
    const evaluate = appEngine === 'r' ? startR() : startPython();
    await controlled();
    const files = await (await fetch('./app.json')).json();
    const { content } = files.find(({ name }) => /^app\.(py|R)$/.test(name));
    const listed = files.find(({ name }) => name === 'requirements.txt')?.content ?? '';
    window.result = await evaluate(content, listed.split('\n').filter(Boolean));
    navigator.serviceWorker.onmessage = ({ data, ports }) => {
      const response = answer(data);
      if (response) ports[0].postMessage(response);
    };
    root.querySelector('iframe').src = `app_${crypto.randomUUID()}/`;
  } catch (error) {
    console.error(error.message);
    root.insertAdjacentHTML(
      'beforeend',
      '<div class="loading-wrapper loading-wrapper-error"><div class="error-log"><pre>',
    );
    root.querySelector('pre').textContent = error.message;
  }
}

function controlled() {
  return new Promise((resolve) => {
    if (navigator.serviceWorker.controller) resolve();
    navigator.serviceWorker.addEventListener('controllerchange', resolve);
  });
}

function startPython() {
  const worker = new Worker(new URL('pyodide-worker.js', import.meta.url), { type: 'module' });
  return (code, packages) =>
    new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) =>
        data.error ? reject(new Error(data.error)) : resolve(data.value);
      worker.postMessage({ code, packages });
    });
}

function startR() {
  const ready = import('./webr/webr.js').then(async ({ WebR }) => {
    const webR = new WebR({ baseUrl: new URL('webr/', import.meta.url).href });
    await webR.init();
    return webR;
  });
  return async (code) => (await ready).evalRString(code);
}

const FRAME = `<!doctype html><meta charset="utf-8">
  <div id="result" class="shiny-text-output shiny-bound-output"></div>
  <a id="save" class="shiny-download-link" href="session/1/download/save" target="_blank" download>Save</a>
  <a id="broken" class="shiny-download-link" href="session/1/download/broken" target="_blank" download>Fail</a>
  <script type="module" src="${new URL('shiny-client.js', import.meta.url).href}"></script>`;

function answer(route) {
  const html = { 'Content-Type': 'text/html' };
  if (route === '' && window.result === 'no page') {
    return { status: 500, headers: html, body: 'The UI raised an error' };
  }
  if (route === '' && window.result === 'no answer') {
    console.error('preload error:Error in read.csv: cannot open the connection');
    void Promise.reject(new Error('Unexpected response type: "null", expected "list".'));
    return undefined;
  }
  if (route === '') return { headers: html, body: FRAME };
  if (!route.endsWith('/save')) return { status: 500, headers: html, body: 'No such data' };
  const disposition = "attachment; filename*=utf-8''r%C3%A9sultat.txt";
  return { headers: { 'Content-Disposition': disposition }, body: window.result };
}
