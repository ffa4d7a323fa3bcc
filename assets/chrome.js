// What the page does without the server: theme, clipboard, saving files, the dialog.

(() => {
  window.sfs = window.sfs || {};
  const root = document.documentElement;
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");
  const narrow = matchMedia("(max-width: 600px)");
  const large = matchMedia("(min-width: 1700px) and (min-height: 950px)");
  const dialog = () => document.getElementById("dialog");

  // Storage is refused in some embedded and private windows.
  function stored(action) {
    try {
      return action(localStorage);
    } catch {
      return null;
    }
  }

  root.style.colorScheme = stored((storage) => storage.getItem("sfs-theme")) ?? "";

  sfs.look = () => ({
    dark: root.style.colorScheme ? root.style.colorScheme === "dark" : prefersDark.matches,
    narrow: narrow.matches,
    large: large.matches,
  });

  function switchTheme() {
    root.style.colorScheme = sfs.look().dark ? "light" : "dark";
    stored((storage) => storage.setItem("sfs-theme", root.style.colorScheme));
    sfs.redraw();
  }

  for (const query of [prefersDark, narrow, large]) query.onchange = () => sfs.redraw();

  async function copy(button, text) {
    let copied = true;
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      // The clipboard API needs https, which a lecture hall's server may not have.
      const box = Object.assign(document.createElement("textarea"), { value: text });
      button.after(box);
      box.select();
      copied = document.execCommand("copy");
      box.remove();
      button.focus();
    }
    button.dataset.said = copied ? "Copied" : "Refused";
    setTimeout(() => delete button.dataset.said, 1500);
  }

  document.addEventListener("click", async ({ target }) => {
    const button = target.closest("button");
    const { copy: what, do: action } = button?.dataset ?? {};
    if (what === "link") copy(button, await sfs.link());
    else if (what) copy(button, document.getElementById(what).textContent);
    if (action === "theme") switchTheme();
    if (action === "close") dialog().close();
  });

  sfs.deliver = ({ dialog: opens, image, text, name, format }) => {
    if (opens && !dialog().open) dialog().showModal();
    if (image) {
      const size = { width: 960, height: 600, scale: format === "png" ? 3 : 1 };
      Plotly.downloadImage(image, { filename: name, format, ...size });
    }
    if (text) {
      const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
      Object.assign(document.createElement("a"), { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 10000);
    }
  };
})();
