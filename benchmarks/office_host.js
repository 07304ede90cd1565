// A stand-in for Excel. It speaks to Microsoft's runtime through the native bridge, and keeps a tiny workbook.
const host = { waiting: new Map(), calls: 0, sheet: { types: {}, formulas: {}, selected: "Sheet1!A1", settings: {} } };

{
  const ERRORS_ALLOWED = 4;
  const toRuntime = (message) => _richApiNativeBridge.onMessageFromHost(JSON.stringify(message));

  window._richApiNativeBridge = {
    sendMessageToHost(json) {
      const { id, message } = JSON.parse(json);
      for (const action of message?.body?.Actions ?? []) {
        if (!action.Name?.startsWith("SetInvocationArray")) continue;
        for (const [call, worked, value, code] of action.ArgumentInfo.Arguments[0]) {
          host.waiting.get(call)(worked ? value : [[{ code: { 1: "#N/A", 7: "#VALUE!" }[code] ?? code, message: value }]]);
          host.waiting.delete(call);
        }
      }
      const reply = { statusCode: 200, headers: {}, body: '{"Results":[]}' };
      setTimeout(() => toRuntime({ id, type: 2, message: reply }));
    },
  };

  /** Each formula is [name, ranges, addresses]. Gives the cells of each. */
  host.callAll = (formulas) => {
    const results = [];
    const entries = formulas.map(([name, ranges, addresses]) => {
      const call = ++host.calls;
      results.push(new Promise((resolve) => host.waiting.set(call, resolve)));
      return [1, 1000, "", [call, name, ranges, null, ERRORS_ALLOWED, addresses ?? null]];
    });
    toRuntime({ type: 3, message: { entries } });
    return Promise.all(results);
  };

  host.addExcel = () => {
    const { sheet } = host;
    const loadable = (object) => Object.assign(object, { load: () => object });
    const range = (address) => {
      if (!sheet.types[address]) throw new Error("There is no such range.");
      const used = loadable({ valueTypes: sheet.types[address], rowIndex: 0, columnIndex: 0 });
      return loadable({ rowIndex: 0, columnIndex: 0, getUsedRangeOrNullObject: () => used });
    };
    const selection = () =>
      loadable({
        address: sheet.selected,
        getUsedRange: () => loadable({ values: sheet.values, left: 0, top: 0, width: 300 }),
        get formulas() {
          return [[sheet.formulas[this.address] ?? ""]];
        },
        set formulas([[formula]]) {
          sheet.formulas[this.address] = formula;
        },
      });
    const workbook = {
      worksheets: {
        getItem: (name) => ({ getRange: (cells) => range(`${name}!${cells}`) }),
        getActiveWorksheet: () => ({ shapes: { addImage: (png) => (sheet.picture = { png }) } }),
      },
      getActiveCell: selection,
      getSelectedRange: selection,
      application: { calculate: () => (sheet.recalculations = (sheet.recalculations ?? 0) + 1) },
    };
    window.Excel = { run: async (...given) => given.pop()({ workbook, sync: async () => {} }) };
    const settings = { get: (name) => sheet.settings[name] ?? null, set: (name, value) => (sheet.settings[name] = value), saveAsync() {} };
    Office.context = { document: { settings } };
  };
}
