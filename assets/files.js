// The user's files. They stay in this tab, and go to the server with each request that needs them.

(() => {
  window.sfs = window.sfs || {};
  const zone = () => document.getElementById("drop-zone");

  const base64 = (file) =>
    new Promise((resolve, reject) => {
      const reader = new FileReader();
      reader.onload = () => resolve(reader.result.split(";base64,").pop());
      reader.onerror = reject;
      reader.readAsDataURL(new Blob([file], { type: "application/octet-stream" }));
    });

  async function take(files) {
    const { megabytes, mostFiles } = zone().dataset;
    if (!files.length) return;
    if (files.length > Number(mostFiles)) return sfs.refuse(`Choose at most ${mostFiles} files.`);
    if (files.reduce((sum, file) => sum + file.size, 0) > 1e6 * megabytes) {
      return sfs.refuse(
        `That is over the limit of ${megabytes} MB, and was not sent. Pack it with gzip, or use ` +
          "sfs fit --max-mb in a shell.",
      );
    }
    try {
      sfs.files = await Promise.all(files.map(async (file) => [file.name, await base64(file)]));
      sfs.edit("new-files");
    } catch {
      sfs.refuse("The browser could not open that file.");
    }
  }

  // Dash has no plain file input, and its Upload says nothing when a file is too large.
  const picker = Object.assign(document.createElement("input"), {
    type: "file",
    multiple: true,
    hidden: true,
    onchange() {
      take([...picker.files]);
      picker.value = "";
    },
  });
  document.body.append(picker);

  document.addEventListener("click", ({ target }) => {
    const { do: action, edit } = target.closest("button")?.dataset ?? {};
    if (action === "choose") picker.click();
    if (action === "paste") take([new File([document.getElementById("pasted").value], "pasted text")]);
    if (edit === "example" || edit === "reset") sfs.files = undefined;
  });

  for (const name of ["dragover", "drop"]) {
    document.addEventListener(name, (event) => {
      if (!zone() || !event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      if (name === "drop") take([...event.dataTransfer.files]);
    });
  }
})();
