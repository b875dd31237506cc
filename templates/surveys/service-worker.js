// Opens an entry page without a connection. The page fills the cache (static/surveys/offline.js), and the
// network is always asked first, so nothing stale is shown while it can be reached.
const CACHE = "shoal-entry";
const PATIENCE_MS = 4000;
const SIGNING = ["{% url 'login' %}", "{% url 'logout' %}"];

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("fetch", (event) => {
  const { pathname } = new URL(event.request.url);
  if (event.request.method === "POST" && SIGNING.includes(pathname)) {
    event.waitUntil(caches.delete(CACHE)); // the next person on this device must not see the pages
  } else if (event.request.method === "GET" && (pathname.endsWith("/entry/") || pathname.startsWith("/static/"))) {
    event.respondWith(networkFirst(event.request));
  }
});

async function networkFirst(request) {
  const kept = await caches.match(request, { cacheName: CACHE, ignoreVary: true, ignoreSearch: true });
  if (!kept) return fetch(request);
  const fresh = fetch(request).then((response) => (response.status >= 500 ? kept : response), () => kept);
  return Promise.race([fresh, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, kept))]);
}
