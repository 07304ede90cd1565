// What the page does only inside Excel: name loaded filings for formulas, search the functions, insert one, and plot.
"use strict";

{
  const element = (id) => document.getElementById(id);
  const copy = (id) => element(id).content.firstElementChild.cloneNode(true);
  const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
  const CELLS = /^\$?[A-Z]{1,3}\$?\d+$|^\$?[A-Z]{1,3}\$?\d*:\$?[A-Z]{1,3}\$?\d*$|^.+![$A-Z\d:]+$|^\w+\[.*\]$/i;
  const LITERAL = /^(-?\d*\.?\d+(e\d+)?%?|true|false|".*"|)$/i;

  const inWorkbook = async (status, work) => {
    try {
      await Excel.run(work);
    } catch (error) {
      textrisk.tell(status, `Excel refused: ${error.message}`, true);
    }
  };

  const insert = (status, formula) =>
    inWorkbook(status, async (context) => {
      const cell = context.workbook.getActiveCell().load(["formulas", "address"]);
      await context.sync();
      // A change by an add-in cannot be undone.
      if (cell.formulas[0][0] !== "") return textrisk.tell(status, "Select an empty cell for the formula.", true);
      cell.formulas = [[formula]];
      await context.sync();
      textrisk.tell(status, `Inserted in ${cell.address}.`);
    });

  const argumentField = (described, parameter) => {
    const field = copy("argument");
    const [input, choices] = [field.querySelector("input"), field.querySelector("datalist")];
    input.id = field.querySelector("label").htmlFor = `${described.name}-${parameter.name}`;
    input.required = parameter.required;
    input.setAttribute("list", (choices.id = `${input.id}-choices`));
    choices.append(...parameter.choices.map((choice) => new Option(choice)));
    field.querySelector("b").textContent = parameter.required ? parameter.name : `[${parameter.name}]`;
    field.querySelector("span").textContent = parameter.help;
    field.querySelector("button").addEventListener("click", () =>
      inWorkbook("formula-status", async (context) => {
        const range = context.workbook.getSelectedRange().load("address");
        await context.sync();
        input.value = range.address;
      }),
    );
    return field;
  };

  const functionCard = (described) => {
    const card = copy("function");
    const form = card.querySelector("form");
    card.querySelector("code").textContent = described.formula;
    card.querySelector("span").textContent = described.summary;
    form.prepend(...described.parameters.map((parameter) => argumentField(described, parameter)));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const typed = [...form.querySelectorAll("input")].map((input) => input.value.trim());
      const written = typed.map((text) => (CELLS.test(text) || LITERAL.test(text) ? text : quoted(text)));
      insert("formula-status", `=${described.formula}(${written.join(",").replace(/,+$/, "")})`);
    });
    return card;
  };

  const cards = textrisk.catalogue.map((described) => ({
    card: functionCard(described),
    words: `${described.signature} ${described.group} ${described.summary}`.toLowerCase(),
  }));
  element("functions").append(...cards.map(({ card }) => card));
  element("search").addEventListener("input", ({ target }) => {
    const wanted = target.value.toLowerCase().split(/[\s-]+/);
    for (const { card, words } of cards) card.hidden = !wanted.every((word) => words.includes(word));
    textrisk.tell("formula-status", cards.every(({ card }) => card.hidden) ? "No function matches." : "");
  });

  element("plot-form").addEventListener("submit", (event) => {
    event.preventDefault();
    inWorkbook("plot-status", async (context) => {
      const table = context.workbook.getSelectedRange().getUsedRange().load(["values", "left", "top", "width"]);
      await context.sync();
      const asked = JSON.stringify({ cells: table.values, subset: element("condition").value });
      const plot = await textrisk.post("/addin/commonality", asked).catch((error) => error);
      if (plot instanceof Error) return textrisk.tell("plot-status", plot.message, true);
      const picture = context.workbook.worksheets.getActiveWorksheet().shapes.addImage(plot.png);
      Object.assign(picture, { lockAspectRatio: true, width: 0.75 * plot.width, left: table.left + table.width + 20, top: table.top });
      await context.sync();
      textrisk.tell("plot-status", "The plot is beside the table.");
    });
  });

  const tabs = [...document.querySelectorAll("[role=tab]")];
  for (const chosen of tabs) {
    chosen.addEventListener("click", () => {
      for (const tab of tabs) {
        tab.setAttribute("aria-selected", tab === chosen);
        element(tab.getAttribute("aria-controls")).hidden = tab !== chosen;
      }
    });
  }

  textrisk.events.addEventListener("scored", ({ detail: { name, id } }) => {
    textrisk.nameFiling(name, id);
    element("loaded").textContent = `=TR.FILING_PD(${quoted(name)})`;
  });
  element("insert-pd").addEventListener("click", () => insert("status", element("loaded").textContent));
  // A new key or a newly loaded filing changes results without changing any cell.
  textrisk.events.addEventListener("changed", () =>
    inWorkbook("status", (context) => {
      context.workbook.application.calculate("Full");
      return context.sync();
    }),
  );

  navigator.serviceWorker?.register("/addin/offline.js").catch(console.warn);
  Office.onReady(); // Excel waits for this call.
}
