// Puts the server's properties on the page, doing as little as it can.

(() => {
  window.sfs = window.sfs || {};
  const PAUSE_MS = 200;
  const shown = new Map(); // "id.prop" → JSON of its value
  const postponed = new Map();
  let dragging = null;
  let working = false;

  // True if the value is news. This also tells a user's change from the echo of ours.
  function remember(id, prop, value) {
    const [key, json] = [`${id}.${prop}`, JSON.stringify(value)];
    if (shown.get(key) === json) return false;
    shown.set(key, json);
    return true;
  }

  // The controls in `held` keep their values.
  function show(props, held = new Set()) {
    for (const [id, values] of Object.entries(props)) {
      const changed = Object.entries(values).filter(
        ([prop, value]) => !(prop === "value" && held.has(id)) && remember(id, prop, value),
      );
      if (changed.length) apply(id, Object.fromEntries(changed));
    }
    catchUp();
    sfs.labelSliders();
  }

  // Each set_props wakes every component, and a plot takes tens of milliseconds. So text goes
  // straight into the page, and a plot out of sight waits until a drag or a job pauses.
  function apply(id, { text, modes = {}, ...props }) {
    // A rule on :root:has(…) would do, but has the browser restyle the page at each redraw.
    for (const mode in modes) document.documentElement.classList.toggle(mode, modes[mode]);
    if (text !== undefined) document.getElementById(id).textContent = text;
    postponed.delete(id);
    if (id.endsWith("-input") && dragging) {
      document.getElementById(id).value = props.value;
      postponed.set(id, props);
    } else if (props.figure && (dragging || working) && !inSight(id)) postponed.set(id, props);
    else if (Object.keys(props).length) dash_clientside.set_props(id, props);
  }

  function inSight(id) {
    const { top, bottom } = document.getElementById(id).getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  }

  function dragged() {
    clearTimeout(dragging);
    dragging = setTimeout(() => {
      dragging = null;
      catchUp();
    }, PAUSE_MS);
  }

  function setWorking(on) {
    working = on;
    document.documentElement.classList.toggle("job-running", on);
  }

  function catchUp() {
    for (const [id, props] of [...postponed]) apply(id, props);
  }

  const shownValue = (id) => JSON.parse(shown.get(`${id}.value`) ?? "null");
  const isDragging = () => dragging !== null;

  sfs.display = { remember, show, shownValue, dragged, setWorking, isDragging };
})();
