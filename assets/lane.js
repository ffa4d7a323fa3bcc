// A line to the server with one request in flight. Whatever happens meanwhile is gathered into
// the next request, so a slow server is never buried and the latest value always gets drawn.

window.sfs = window.sfs || {};

sfs.Lane = class {
  static STALE_AFTER_MS = 200;
  static UPLOAD_TIMEOUT_MS = 630000; // past the longest that a server may be set to work
  static TIMEOUT_MS = 30000;
  static MOST_FAULTS = 3;

  // `compose` gives the next request, `receive` takes its reply, `takeBack` a request that got
  // none, and `rest` says how many milliseconds to wait before the one after.
  constructor(name, { compose, receive, takeBack = () => {}, rest = () => 0 }) {
    Object.assign(this, { name, compose, receive, takeBack, rest });
    this.running = false;
    this.wantedSince = null;
    this.goesOn = false;
    this.idle = true;
    this.failures = 0;
    this.faults = 0;
  }

  want() {
    if (this.idle) this.behindSince(performance.now());
    this.wantedSince ??= performance.now();
    if (!this.running) this.run();
  }

  // Another request, though what is shown is not out of date.
  again() {
    this.goesOn = true;
  }

  async run() {
    this.running = true;
    try {
      while (this.wantedSince !== null || this.goesOn) {
        this.wantedSince = null;
        this.goesOn = false;
        const request = this.compose();
        const { reply, refusal, trouble, waitMs } = await this.send(request);
        this.mark("offline", trouble === "offline");
        this.mark("waiting", trouble === "waiting");
        if (trouble) {
          // Requests change nothing on the server, so it is asked again, for what is wanted by then.
          this.takeBack(request);
          this.again();
          await sfs.sleep(waitMs * (1 + Math.random() / 2)); // so that a class does not ask in step
          continue;
        }
        this.failures = this.faults = 0;
        this.behindSince(this.wantedSince);
        this.mark("refused", Boolean(refusal));
        if (refusal) sfs.refuse(refusal);
        else this.receive(reply, request);
        const restMs = this.rest();
        if (restMs) await sfs.sleep(restMs);
      }
    } finally {
      this.running = false;
    }
  }

  async send(request) {
    const { TIMEOUT_MS, UPLOAD_TIMEOUT_MS, MOST_FAULTS } = sfs.Lane;
    try {
      const response = await fetch(`_live/${this.name}${request.files ? "?files" : ""}`, {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify(request),
        signal: AbortSignal.timeout(request.files ? UPLOAD_TIMEOUT_MS : TIMEOUT_MS),
      });
      const { ok, status, headers } = response;
      if (ok) return { reply: await response.json() };
      // A fault that keeps coming back is this request's own, and asking again would not end.
      const fault = status === 500 || headers.has("X-SFS-Worker-Lost");
      const hopeless = fault && ++this.faults >= MOST_FAULTS;
      if (!fault && (status === 429 || (status === 503 && headers.has("Retry-After")))) {
        return { trouble: "waiting", waitMs: 1000 * (Number(headers.get("Retry-After")) || 1) };
      }
      if (status < 500 || hopeless) {
        const fromProxy = status === 413 ? "it is too large" : `status ${status}`;
        const { error = fromProxy } = await response.json().catch(() => ({}));
        return { refusal: `The server refused the request: ${error.replace(/\.$/, "")}.` };
      }
    } catch {
      // No answer is treated like a proxy's word that there was none.
    }
    return { trouble: "offline", waitMs: Math.min(300 * 2 ** this.failures++, 4000) };
  }

  // Marks the lane stale once the oldest change that it has not yet shown is noticeably old.
  behindSince(time) {
    clearTimeout(this.staleTimer);
    this.idle = time === null;
    this.mark("busy", !this.idle);
    const waitMs = time + sfs.Lane.STALE_AFTER_MS + this.rest() - performance.now();
    if (this.idle || waitMs > 0) this.mark("stale", false);
    if (!this.idle) this.staleTimer = setTimeout(() => this.mark("stale", true), waitMs);
  }

  mark(state, on) {
    document.documentElement.classList.toggle(`${this.name}-${state}`, on);
  }
};

sfs.sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

sfs.refuse = (message) => (document.getElementById("refused").textContent = message);
