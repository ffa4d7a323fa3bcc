// Shows what a symbol means while it is pointed at, tapped or focused.

(() => {
  const MARGIN = 8;
  const tip = () => document.getElementById("tip");

  function explain(term) {
    if (!tip()) return;
    tip().hidden = !term;
    if (!term) return;
    tip().textContent = term.getAttribute("aria-description");
    const { left, top, bottom, width } = term.getBoundingClientRect();
    const { offsetWidth, offsetHeight } = tip();
    const rightmost = document.documentElement.clientWidth - offsetWidth - MARGIN;
    const above = top - offsetHeight - MARGIN;
    tip().style.left = `${Math.max(Math.min(left + (width - offsetWidth) / 2, rightmost), MARGIN)}px`;
    tip().style.top = `${above > 0 ? above : bottom + MARGIN}px`;
  }

  for (const name of ["pointerover", "focusin"]) {
    document.addEventListener(name, ({ target }) => explain(target.closest(".term")));
  }
  document.addEventListener("scroll", () => explain(document.querySelector(".term:focus")), true);
  document.addEventListener("keydown", ({ key }) => key !== "Tab" && explain(null));
})();
