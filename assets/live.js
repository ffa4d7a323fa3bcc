// The browser's half of components/live: it queues the user's edits and runs the lanes.

(() => {
  const MOST_EDITS = 50;
  const LONGEST_TEXT = 4000; // past anything that the server accepts, and within what it reads
  const { display } = sfs;
  const root = document.documentElement;
  const state = { page: "", query: "", address: "", edits: [], asks: [], stopping: false };
  const PLACES = ["go", "next", "back"]; // edits that the browser's Back button undoes
  let addressTimer;
  let newPlace = false;

  const context = () => ({ page: state.page, query: state.query, ...sfs.look() });
  const held = () => ({ ...context(), carried: state.carried, files: sfs.files });
  const isSlider = (id) => id.endsWith("-slider");
  const isGraph = (id) => id.endsWith("-graph");
  const isReady = () => root.classList.contains("ready");

  const view = new sfs.Lane("view", {
    compose: () => ({ ...context(), edits: state.edits.splice(0, MOST_EDITS) }),
    takeBack: ({ edits }) => state.edits.unshift(...edits),
    receive(reply, request) {
      Object.assign(state, { query: reply.query, address: reply.address });
      // A control that the user is still moving is ahead of this reply. A slider that was moved
      // last stays put too, or a step too small to change its number would be undone.
      const moved = request.edits.slice(-1).filter(([id]) => isSlider(id));
      display.show(reply.props, new Set([...state.edits, ...moved].map(([id]) => id)));
      root.classList.add("ready");
      if (request.edits.some(([source]) => PLACES.includes(source))) {
        newPlace = true;
        scrollTo(0, 0);
      }
      clearTimeout(addressTimer);
      addressTimer = setTimeout(writeAddress, 120); // browsers ration history updates
      if (state.edits.length) view.want();
      const onlyPointed = request.edits.length && request.edits.every(([id]) => isGraph(id));
      if (!onlyPointed || reply.query !== request.query) detail.want();
      askWhenSettled();
    },
  });

  const detail = new sfs.Lane("detail", {
    compose: held,
    receive({ props, carried, more = false }) {
      state.carried = carried;
      display.setWorking(more);
      display.show(props);
      // Stopping makes what is done the goal, so the link gives this very picture.
      if (more && state.stopping) edit("stop", carried.done);
      else if (more) detail.again();
      state.stopping = false;
      askWhenSettled();
    },
    rest: () => (display.isDragging() && !state.carried ? 300 : 0),
  });

  const ask = new sfs.Lane("ask", {
    compose: () => ({ ...held(), ...state.asks.shift() }),
    takeBack: ({ ask, graph }) => state.asks.unshift({ ask, graph }),
    receive(reply) {
      display.show(reply.props ?? {});
      sfs.deliver(reply);
      askWhenSettled();
    },
  });

  function edit(source, value) {
    if (isSlider(source)) {
      if (state.edits.at(-1)?.[0] === source) state.edits.pop();
      display.dragged();
    }
    sfs.refuse("");
    state.edits.push([source, value ?? null]);
    view.want();
  }

  function changed(id, value) {
    if (id && isReady() && display.remember(id, "value", value)) edit(id, value);
  }

  // A download must be of what the user last set.
  function askWhenSettled() {
    if (state.asks.length && view.idle && detail.idle && ask.idle) ask.want();
  }

  function writeAddress() {
    const search = `${state.address && "?"}${state.address}`;
    const write = newPlace && search !== location.search ? "pushState" : "replaceState";
    history[write](null, "", location.pathname + search);
    newPlace = false;
    const pairs = state.address.split("&");
    for (const link of document.querySelectorAll("header nav a")) {
      const shared = link.dataset.fields.split(" ");
      const kept = pairs.filter((pair) => link.ariaCurrent || shared.includes(pair.split("=")[0]));
      link.search = kept.join("&");
    }
  }

  sfs.edit = edit;
  sfs.redraw = () => isReady() && view.want();

  sfs.link = async () => {
    for (let waits = 0; !view.idle && waits < 80; waits++) await sfs.sleep(25);
    writeAddress();
    return location.href;
  };

  addEventListener("popstate", () => {
    if (location.search.slice(1) === state.address) return; // only the fragment changed
    clearTimeout(addressTimer);
    edit("link", location.search.slice(1, LONGEST_TEXT));
  });

  document.addEventListener("click", (event) => {
    const { target, ctrlKey, metaKey, shiftKey } = event;
    const place = target.closest("a")?.dataset.go;
    if (place && !(ctrlKey || metaKey || shiftKey)) {
      event.preventDefault();
      edit("go", place);
    }
    const data = target.closest("button")?.dataset ?? {};
    const { edit: action, value, ask: what, graph = "" } = data;
    if (data.do === "stop") state.stopping = true;
    if (action) edit(action, value);
    if (what) state.asks.push({ ask: what, graph });
    askWhenSettled();
  });

  document.addEventListener("change", ({ target }) => {
    if (target.id.endsWith("-input")) changed(target.id, target.value.slice(0, LONGEST_TEXT));
  });

  new MutationObserver((moves) => {
    for (const { target } of moves) {
      const id = target.closest("[id$=-slider]")?.id;
      if (id) changed(id, dash_component_api.getLayout(id).props.value);
    }
  }).observe(document.body, { subtree: true, attributeFilter: ["aria-valuenow"] });

  window.dash_clientside = window.dash_clientside || {};
  dash_clientside.live = {
    async arrive() {
      const path = location.pathname.split("/").pop();
      for (;;) {
        try {
          const { title, children } = await (await fetch(`_live/page?path=${path}`)).json();
          if (children) {
            document.title = title;
            return children;
          }
        } catch {
          // The server may be restarting.
        }
        await sfs.sleep(1000);
      }
    },
    start(page) {
      Object.assign(state, { page, query: location.search.slice(1, LONGEST_TEXT) });
      view.want();
      return true;
    },
    pointed(hover) {
      const graph = dash_clientside.callback_context.triggered_id;
      if (graph && hover) edit(graph, hover.points[0].x);
    },
    changed: (value) => changed(dash_clientside.callback_context.triggered_id, value),
  };
})();
