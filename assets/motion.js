// The browser's half of components/motion: while a slider is ahead of the server, its plots are
// painted on a canvas from key frames. A canvas goes once the exact figure is drawn under it.

window.sfs = window.sfs || {};

(() => {
  const [PAUSE_MS, FRAMES_PER_TEXT] = [300, 8];
  const covers = new Map(); // by graph id: { canvas, frame, exact, … }
  let frames = null; // of one slider, for the page's other settings as they are
  let wanted = null; // the slider whose frames are on their way
  let hand = null; // { name, step, release, painted }, until the slider's value is committed
  let [painting, pause, untilTexts, topOfView, bottomOfView] = [0, 0, 0, 0, innerHeight];

  // Asking at each frame would have the browser lay the page out twice.
  for (const type of ["scroll", "resize"]) addEventListener(type, () => ([topOfView, bottomOfView] = [scrollY, scrollY + innerHeight]));

  const page = () => document.querySelector("main").dataset.page;
  const hasFrames = () => dash_component_api.getLayout(`${page()}-frames`);

  function prepare(name) {
    if (frames?.slider === name || wanted === name || !hasFrames()) return;
    [frames, wanted] = [null, name];
    dash_clientside.set_props(`${page()}-grabbed`, { data: name });
  }

  function receive(text) {
    const received = JSON.parse(text);
    if (received.slider !== wanted) return;
    [frames, wanted] = [received, null];
    if (hand) paint(true);
  }

  // Key frames outlast their own slider's moves, and nothing else.
  function edited(inputs) {
    const name = frames?.slider ?? wanted;
    if (inputs.every((input) => input === `${page()}-${name}.value`)) return;
    frames = wanted = null;
    // What was painted is of the settings before this edit.
    for (const id of covers.keys()) removeCover(id);
    if (!hand) return;
    hand.painted = false;
    prepare(hand.name);
  }

  function slide(name, step, release) {
    hand = { name, step, release };
    prepare(name);
    document.body.toggleAttribute("data-ahead", true);
    painting ||= requestAnimationFrame(() => paint());
    clearTimeout(pause);
    if (!frames?.complete) pause = setTimeout(() => frames?.complete || release(), PAUSE_MS);
  }

  function release(changed) {
    if (painting) paint(true);
    [hand, untilTexts] = [null, 0];
    clearTimeout(pause);
    document.body.removeAttribute("data-ahead");
    for (const cover of covers.values()) cover.exact &&= !changed;
    uncover();
  }

  // A new text has the page laid out again, so texts skip frames until the hand rests.
  function paint(withTexts = hand?.painted || --untilTexts <= 0) {
    cancelAnimationFrame(painting);
    painting = 0;
    if (!hand || frames?.slider !== hand.name) return;
    const ids = (ofKind) => frames.tracks.filter(({ kind }) => kind === ofKind).map(({ id }) => id);
    const partsOf = (id) => sfs.partsAt({ ...frames, tracks: frames.tracks.filter((track) => track.id === id) }, hand.step)[id];
    // Measuring comes first, so that the page is laid out once.
    for (const id of hand.painted ? [] : [...new Set(ids("plot"))].filter(coverOf)) {
      const { canvas, frame } = covers.get(id);
      const inSight = frame.top < bottomOfView && frame.top + frame.height > topOfView;
      const parts = inSight && partsOf(id);
      if (parts) sfs.paintPlot(canvas, frame, parts);
      canvas.parentNode.toggleAttribute("data-moving", Boolean(parts));
    }
    hand.painted = true;
    if (!withTexts) return void (painting = requestAnimationFrame(() => paint()));
    untilTexts = FRAMES_PER_TEXT;
    for (const id of new Set(ids("text"))) {
      const [span, text] = [document.getElementById(id).firstChild, partsOf(id)?.[0].text];
      if (span && text !== undefined && span.textContent !== text) span.textContent = text;
    }
  }

  function coverOf(id) {
    const plot = document.querySelector(`#${id} .js-plotly-plot`);
    if (!plot?.data?.length) return null;
    if (!covers.has(id)) {
      const [canvas, card] = [plot.closest(".plot").querySelector("canvas"), plot.closest(".follows")];
      const cover = { canvas, plot, frame: sfs.frameOf(plot), exact: !card.hasAttribute("data-behind") };
      cover.drawn = () => {
        Object.assign(cover, { frame: sfs.frameOf(plot), exact: !card.hasAttribute("data-behind") });
        uncover();
      };
      plot.on("plotly_afterplot", cover.drawn);
      covers.set(id, cover);
    }
    return covers.get(id);
  }

  function uncover() {
    for (const [id, { exact }] of hand ? [] : covers) if (exact) removeCover(id);
  }

  function removeCover(id) {
    const { canvas, plot, drawn } = covers.get(id);
    canvas.parentNode.removeAttribute("data-moving");
    for (const span of document.querySelectorAll(".moving")) span.textContent = "";
    plot.removeListener("plotly_afterplot", drawn);
    covers.delete(id);
  }

  sfs.motion = { prepare, edited, slide, release };

  window.dash_clientside = window.dash_clientside || {};
  dash_clientside.sfs = { ...dash_clientside.sfs, receiveFrames: receive };
})();
