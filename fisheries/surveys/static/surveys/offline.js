// Keeps this page and its files for the service worker to serve when the connection is down.
// Browsers allow that over HTTPS and on localhost. Resolves to whether the page now opens offline.
export async function keepForOffline(workerUrl) {
  if (!("serviceWorker" in navigator)) return false;
  navigator.storage?.persist?.();
  const files = [...document.querySelectorAll("link[href], script[src], img[src]")].map((tag) => tag.href || tag.src);
  const cache = await caches.open("shoal-entry");
  try {
    await navigator.serviceWorker.register(workerUrl);
    await navigator.serviceWorker.ready;
    const page = await fetch(location.pathname);
    await cache.addAll([...new Set(files)]);
    if (page.ok && !page.redirected) await cache.put(location.pathname, page);
  } catch {
    // offline now: what was kept before stays
  }
  return Boolean(await cache.match(location.pathname, { ignoreVary: true }));
}
