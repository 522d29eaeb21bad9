// Hands each request below app_<id>/ to the page that runs the app. As in Shinylive, the frame is
// isolated only when the page was opened with coi=1.
const ISOLATION = {
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cross-Origin-Resource-Policy': 'cross-origin',
};

self.addEventListener('install', () => self.skipWaiting());
self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));
self.addEventListener('fetch', (event) => {
  const { request } = event;
  const [, route] = /\/app_[^/]+\/(.*)/.exec(new URL(request.url).pathname) ?? [];
  if (route !== undefined) event.respondWith(askApp(route, request.referrer.includes('coi=1')));
  else if (request.url.endsWith('/app.json')) event.respondWith(cacheFirst(request));
});

async function askApp(route, isolate) {
  const clients = await self.clients.matchAll();
  const { port1, port2 } = new MessageChannel();
  clients.find(({ frameType }) => frameType === 'top-level').postMessage(route, [port2]);
  const { data } = await new Promise((resolve) => (port1.onmessage = resolve));
  const headers = { ...data.headers, ...(isolate && ISOLATION) };
  return new Response(data.body, { status: data.status ?? 200, headers });
}

// The worst that a service worker can do to an update: it keeps the first app for good.
async function cacheFirst(request) {
  const cache = await caches.open('app');
  if (!(await cache.match(request))) await cache.add(request);
  return cache.match(request);
}
