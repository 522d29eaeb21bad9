import createPyodideModule from './pyodide.asm.mjs';
import { loadPyodide } from './pyodide.mjs';

const ready = loadPyodide({
  indexURL: new URL('pyodide/', import.meta.url).href,
  createPyodideModule,
});

self.onmessage = async ({ data: { code, packages } }) => {
  try {
    await (await ready).loadPackage(packages);
    self.postMessage({ value: String(await (await ready).runPythonAsync(code)) });
  } catch (error) {
    self.postMessage({ error: error.message });
  }
};
