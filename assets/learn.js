// The lessons' Play button, and the keys of a presentation.

(() => {
  const FRAME_MS = 50;
  const KEYS = { ArrowRight: "next", PageDown: "next", ArrowLeft: "back", PageUp: "back" };
  const USES_ARROWS = "input, [role=slider]";
  const presenting = () => document.documentElement.classList.contains("presenting");
  let playing = null;

  function pause() {
    if (!playing) return;
    clearInterval(playing.timer);
    delete playing.button.dataset.said;
    playing = null;
  }

  // Moves the slider as a hand would, so that the page follows in the usual way.
  function play(button) {
    const id = button.dataset.play;
    const [to, seconds] = [Number(button.dataset.to), Number(button.dataset.seconds)];
    const { min, step, value } = dash_component_api.getLayout(id).props;
    const [from, began] = [value < to ? value : min, performance.now()];
    const timer = setInterval(() => {
      const reached = from + ((to - min) * (performance.now() - began)) / (1000 * seconds);
      const position = Number((Math.round(Math.min(reached, to) / step) * step).toFixed(6));
      dash_clientside.set_props(id, { value: position });
      if (reached >= to) pause();
    }, FRAME_MS);
    playing = { button, timer };
    button.dataset.said = "Pause";
  }

  document.addEventListener("click", ({ target }) => {
    const button = target.closest("[data-play]");
    const wasPlaying = playing?.button === button;
    if (target.closest("button, a")) pause();
    if (button && !wasPlaying) play(button);
  });

  document.addEventListener("pointerdown", ({ target }) => target.closest(".number") && pause());
  addEventListener("popstate", pause);

  // A control that was just used with the mouse must not keep the arrow keys.
  document.addEventListener("pointerup", () =>
    setTimeout(() => {
      const focused = document.activeElement;
      if (presenting() && focused.matches("[role=slider], [type=radio]")) focused.blur();
    }),
  );

  document.addEventListener(
    "keydown",
    (event) => {
      const { key, target } = event;
      if (target.closest(".number")) pause();
      if (!presenting() || event.altKey || event.ctrlKey || event.metaKey) return;
      if (key === "Escape" && document.getElementById("tip").hidden) sfs.edit("present");
      if (!KEYS[key] || (key.startsWith("Arrow") && target.matches(USES_ARROWS))) return;
      event.preventDefault();
      event.stopPropagation();
      pause();
      sfs.edit(KEYS[key]);
    },
    true,
  );
})();
