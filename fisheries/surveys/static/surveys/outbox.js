// Keeps entries on the device until the server has acknowledged them.
//
// Each entry has a storage key of its own, so two tabs cannot overwrite each other's, and a random id by which
// the server knows one that it already has. So sending again is always safe.
const AT_ONCE = 25;
const TIMEOUT_MS = 30000;

export class Outbox extends EventTarget {
  // "signed-out" or "unreachable" after a failed try, otherwise "".
  trouble = "";
  token = "";
  #prefix;
  #sending = null;

  constructor(user) {
    super();
    this.#prefix = `shoal.outbox.${user}.`;
  }

  // In the order typed. An item is {key, url, page, entry}, with `refused` once the server has said no.
  items(url) {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(this.#prefix)).sort();
    const items = keys.map((key) => recall(key)).filter(Boolean);
    return url ? items.filter((item) => item.url === url) : items;
  }

  // Throws if the browser cannot keep it.
  add(url, values) {
    const entry = { id: randomId(), ...values };
    const last = Number(this.items().at(-1)?.key.slice(this.#prefix.length, -37) ?? 0);
    const key = `${this.#prefix}${Math.max(Date.now(), last + 1)}.${entry.id}`;
    this.#put({ key, url, page: location.pathname, entry });
  }

  retry(url) {
    for (const item of this.items(url)) this.#put({ ...item, refused: undefined });
  }

  discardRefused(url) {
    for (const item of this.items(url)) if (item.refused) localStorage.removeItem(item.key);
  }

  send() {
    this.#sending ??= this.#sendAll().finally(() => {
      this.#sending = null;
      this.dispatchEvent(new Event("change"));
    });
    return this.#sending;
  }

  async #sendAll() {
    try {
      for (let next; (next = this.items().find((item) => !item.refused)); ) {
        await this.#sendBatch(next.url, this.items(next.url).filter((item) => !item.refused).slice(0, AT_ONCE));
      }
      this.trouble = "";
    } catch (error) {
      this.token = "";
      this.trouble = error.message === "signed-out" ? "signed-out" : "unreachable";
    }
  }

  async #sendBatch(url, items) {
    this.token ||= (await ask(url)).token ?? "";
    const body = JSON.stringify({ entries: items.map((item) => item.entry) });
    const headers = { "Content-Type": "application/json", "X-CSRFToken": this.token };
    const answer = await ask(url, this.token ? { method: "POST", headers, body } : {});
    if (!answer.error && !answer.received) throw new Error("unreachable");
    for (const item of items) {
      const refused = answer.error ?? answer.refused[item.entry.id];
      if (refused) this.#put({ ...item, refused });
      else localStorage.removeItem(item.key);
    }
    if (answer.state) remember(`shoal.state.${url}`, answer.state);
    this.dispatchEvent(new CustomEvent("change", { detail: { url, state: answer.state } }));
  }

  #put(item) {
    localStorage.setItem(item.key, JSON.stringify(item));
  }
}

// Only the server's own JSON counts as an answer: a Wi-Fi sign-in page or a proxy's error is no connection.
async function ask(url, options = {}) {
  const response = await fetch(url, { ...options, signal: AbortSignal.timeout?.(TIMEOUT_MS) });
  if (response.redirected) throw new Error("signed-out");
  return response.json();
}

// For what is only a convenience: failing to keep it loses no data.
export function remember(key, value) {
  try {
    localStorage.setItem(key, JSON.stringify(value));
  } catch {
    // storage is full or switched off
  }
}

export function recall(key) {
  return JSON.parse(localStorage.getItem(key));
}

// crypto.randomUUID is missing on pages served without TLS.
function randomId() {
  const hex = [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0"));
  return hex.join("").replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}
