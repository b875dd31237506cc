// Lets a number field (widgets/number.html) take a decimal comma. The server reads only a point, and
// refuses the comma that is left in 1,250, which may be either 1250 or 1.25.
(() => {
  const DECIMAL_COMMA = /^\s*[-+]?\d*,\d*(e[-+]?\d+)?\s*$/i;
  const EITHER = /^\s*[-+]?[1-9]\d{0,2},\d{3}\s*$/;
  const withPoint = (text) => (DECIMAL_COMMA.test(text) && !EITHER.test(text) ? text.replace(",", ".") : text);

  document.addEventListener("input", ({ target }) => target.matches("[data-number]") && target.setCustomValidity(""), true);

  document.addEventListener("change", ({ target }) => {
    if (!target.matches("[data-number]")) return;
    target.value = withPoint(target.value);
    target.setCustomValidity(target.value.includes(",") ? target.dataset.number : "");
  }, true);

  // A preview is sent while the number is still being typed, so the field itself is left alone.
  document.addEventListener("htmx:configRequest", ({ detail: { parameters } }) => {
    for (const { name } of document.querySelectorAll("[data-number]")) {
      if (typeof parameters[name] === "string") parameters[name] = withPoint(parameters[name]);
    }
  });
})();
