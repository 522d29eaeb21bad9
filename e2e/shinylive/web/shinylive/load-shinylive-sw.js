await navigator.serviceWorker.register(new URL('../shinylive-sw.js', import.meta.url), {
  type: 'module',
});
