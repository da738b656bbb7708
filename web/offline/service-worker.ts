/**
 * Keeps one whole build for use offline. Whatever the page loads is in assets/ under a name made from its content, so
 * two builds cannot mix. The page itself comes from the host whenever that answers, so an old one cannot stick.
 */

/** Written by the build. Paths are from the site's folder, and `entry` is the script that its page starts. */
declare const BUILD: { version: string; entry: string; files: string[] };

// A service worker's globals, which TypeScript's DOM library lacks.
interface WorkerEvents {
  install: { waitUntil(work: Promise<unknown>): void };
  activate: WorkerEvents["install"];
  message: WorkerEvents["install"] & { data: unknown; source: { id: string } };
  fetch: WorkerEvents["install"] & { request: Request; respondWith(response: Promise<Response>): void };
}
const worker = globalThis as unknown as {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void>; matchAll(): Promise<{ id: string }[]> };
  skipWaiting(): Promise<void>;
  addEventListener<Type extends keyof WorkerEvents>(type: Type, listener: (event: WorkerEvents[Type]) => void): void;
};

const PAGE = "index.html";
/** How long a bad connection may hold the page up. */
const PATIENCE_MS = 3000;
/** These were about the bytes on their way, and no longer hold for the copy that is kept. */
const TRANSFER_HEADERS = ["content-encoding", "content-length", "transfer-encoding", "vary"];
/** A page under one of these refuses a worker that is not under it too. */
const POLICY_HEADERS = ["cross-origin-embedder-policy", "cross-origin-resource-policy"];
const { scope } = worker.registration;
/** Caches belong to the whole origin, where there may be other apps, and other copies of this one. */
const PREFIX = `descant ${scope} `;
const CACHE = PREFIX + BUILD.version;

/** Oldest first. */
const ownCaches = async (): Promise<string[]> => (await caches.keys()).filter((name) => name.startsWith(PREFIX));

async function download(file: string): Promise<Response> {
  const response = await fetch(scope + file, { cache: "no-cache" });
  const body = await response.blob();
  // In the middle of a deployment a host may still have the old page, and some answer for a missing file with the page.
  const isRight = file === PAGE ? (await body.text()).includes(BUILD.entry) : !body.type.startsWith("text/html");
  if (!response.ok || !isRight) throw new Error(`the host does not have this build's ${file}`);
  const headers = new Headers(response.headers);
  for (const name of TRANSFER_HEADERS) headers.delete(name);
  // Made anew, since a response that was redirected may not answer a navigation.
  return new Response(body, { headers });
}

/** All or nothing: if it fails, the last build stays, and the browser tries again on the next visit. */
async function keepBuild(): Promise<void> {
  const downloads = await Promise.all(BUILD.files.map(async (file) => ({ file, response: await download(file) })));
  // A build that is deployed a second time has to count as the newest.
  await caches.delete(CACHE);
  const cache = await caches.open(CACHE);
  await Promise.all(downloads.map(({ file, response }) => cache.put(scope + file, response)));
}

/** A host may change its headers with no new build. The kept files then have to be fetched again. */
async function followPolicyOf(page: Response): Promise<void> {
  const kept = await caches.match(scope + PAGE, { cacheName: CACHE });
  const differs = (name: string): boolean => page.headers.get(name) !== kept?.headers.get(name);
  if (page.ok && POLICY_HEADERS.some(differs)) await keepBuild();
}

/** An older build stays for as long as a tab may be running it, since that tab loads its views late. */
async function forgetOlderBuilds(tab: string, itsEntry: unknown): Promise<void> {
  const alone = (await worker.clients.matchAll()).every(({ id }) => id === tab);
  if (!alone || itsEntry !== scope + BUILD.entry) return;
  const names = await ownCaches();
  await Promise.all(names.slice(0, Math.max(names.indexOf(CACHE), 0)).map((name) => caches.delete(name)));
}

async function keptFirst(request: Request): Promise<Response> {
  for (const cacheName of (await ownCaches()).reverse()) {
    const kept = await caches.match(request.url, { cacheName });
    if (kept) return kept;
  }
  return fetch(request);
}

async function hostFirst({ url, redirect }: Request, file: string): Promise<Response> {
  const fresh = fetch(url, { cache: "no-cache", redirect });
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
  const answer = await Promise.race([fresh, late]).catch(() => undefined);
  if (answer && answer.status < 500) return answer;
  return (await caches.match(scope + file, { cacheName: CACHE })) ?? fresh;
}

worker.addEventListener("install", (event) => event.waitUntil(keepBuild().then(() => worker.skipWaiting())));
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("message", (event) => event.waitUntil(forgetOlderBuilds(event.source.id, event.data)));
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(scope)) return;
  const file = request.url.slice(scope.length).replace(/[?#].*/, "") || PAGE;
  if (file.startsWith("assets/")) event.respondWith(keptFirst(request));
  else if (BUILD.files.includes(file)) {
    const answer = hostFirst(request, file);
    event.respondWith(answer);
    if (file === PAGE) event.waitUntil(answer.then(followPolicyOf).catch(() => undefined));
  }
});
