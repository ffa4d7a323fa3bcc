// A line to the server with one request in flight. Whatever happens meanwhile is gathered into
// the next request, so a slow server is never buried and the latest value always gets drawn.

window.sfs = window.sfs || {};

sfs.Lane = class {
  static STALE_AFTER_MS = 200;
  static TIMEOUT_MS = 30000;

  // `compose` gives the next request, `receive` takes its reply, and `rest` says how many
  // milliseconds to wait before the one after.
  constructor(name, { compose, receive, rest = () => 0 }) {
    Object.assign(this, { name, compose, receive, rest });
    this.running = false;
    this.wantedSince = null;
    this.goesOn = false;
    this.idle = true;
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
        const reply = await this.send(request);
        if (!reply) continue; // refused: what is shown stays marked as stale
        this.behindSince(this.wantedSince);
        this.receive(reply, request);
        const restMs = this.rest();
        if (restMs) await sfs.sleep(restMs);
      }
    } finally {
      this.running = false;
    }
  }

  // Requests change nothing on the server, so one that fails is simply sent again.
  async send(request) {
    for (let waitMs = 300; ; waitMs = Math.min(2 * waitMs, 5000)) {
      try {
        const response = await fetch(`_live/${this.name}${request.files ? "?files" : ""}`, {
          method: "POST",
          headers: { "Content-Type": "application/json" },
          body: JSON.stringify(request),
          signal: AbortSignal.timeout(sfs.Lane.TIMEOUT_MS * (request.files ? 20 : 1)),
        });
        if (response.status === 400 || response.status === 413) {
          const why = response.status === 413 ? "as too large" : "as malformed: reload the page";
          sfs.refuse(`The server refused the request ${why}.`);
          return null;
        }
        if (!response.ok) throw new Error(response.statusText);
        const reply = await response.json();
        this.mark("offline", false);
        return reply;
      } catch {
        this.mark("offline", true);
        await sfs.sleep(waitMs);
      }
    }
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
