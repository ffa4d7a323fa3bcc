// Mends what Dash's components tell keyboards and screen readers. They take no props for it.

(() => {
  window.sfs = window.sfs || {};

  const MENDS = {
    // These are plain radio buttons and checkboxes, which may not sit inside options.
    ".dash-options-list[role=listbox]": (list) => list.removeAttribute("role"),
    ".dash-options-list-option:is([role], [aria-selected])": (option) => {
      option.removeAttribute("role");
      option.removeAttribute("aria-selected");
    },
    // A menu would be reached through a box that is hidden from screen readers.
    "button.dash-dropdown[tabindex='-1']": (menu) => {
      menu.tabIndex = 0;
      const legend = menu.closest("fieldset").querySelector("legend");
      legend.id = `${menu.id}-legend`;
      menu.setAttribute("aria-labelledby", `${legend.id} ${menu.id}-value`);
    },
    ".dash-dropdown-content:not([aria-label])": (popup) => (popup.ariaLabel = "Choices"),
    ".number [role=slider]:not([aria-valuetext])": () => sfs.labelSliders(),
    ":is(dialog pre, .scrolls):not([tabindex])": (scrolling) => (scrolling.tabIndex = 0),
  };

  // A slider would announce no name, and its exponent instead of its number.
  sfs.labelSliders = () => {
    for (const thumb of document.querySelectorAll(".number [role=slider]")) {
      const label = thumb.closest(".number").querySelector("label");
      const parts = [...label.children].map((part) => part.textContent);
      thumb.setAttribute("aria-label", parts.filter(Boolean).join(", "));
      thumb.setAttribute("aria-valuetext", sfs.display.shownValue(label.htmlFor) ?? "");
    }
  };

  new MutationObserver((changes) => {
    if (changes.every(({ target }) => target.closest(".plot"))) return;
    for (const [selector, mend] of Object.entries(MENDS)) {
      document.querySelectorAll(selector).forEach(mend);
    }
  }).observe(document.body, { childList: true, subtree: true, attributeFilter: ["aria-selected"] });
})();
