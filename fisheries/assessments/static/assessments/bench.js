// Keeps the bench's result in step with its form, and lets points on a figure fill in fields.
(() => {
  const TYPING_PAUSE_MS = 300;
  const form = document.getElementById("bench");
  const result = document.getElementById("result");
  const status = document.getElementById("bench-status");
  let timer;
  let turn = 0; // which of a figure's fields the next point sets

  function say(state) {
    status.textContent = status.dataset[state] ?? "";
    status.className = state;
    result.setAttribute("aria-busy", state === "working");
  }

  function preview(delay = 0) {
    clearTimeout(timer);
    form.elements.narrow.value = result.clientWidth < 520 ? "yes" : "";
    say("working");
    timer = setTimeout(() => {
      timer = undefined;
      htmx.trigger(result, "preview");
    }, delay);
  }

  function showFieldsOfMethod() {
    for (const group of form.querySelectorAll("[data-method]")) {
      group.hidden = group.dataset.method !== form.elements.method.value;
    }
  }

  const fieldsOf = (figure) => figure.querySelector("[data-sets]").dataset.sets.split(" ").map((name) => form.elements[name]);

  function showTurn() {
    for (const label of result.querySelectorAll("[data-next]")) {
      const fields = fieldsOf(label.closest("figure"));
      label.textContent = fields[turn % fields.length].labels[0].textContent;
    }
  }

  // A figure's fields are in rising order. Two ends chosen backwards change places; any other field
  // that the new point contradicts is emptied.
  function choose(point) {
    const fields = fieldsOf(point.closest("figure"));
    let index = turn++ % fields.length;
    const value = Number(point.dataset.value);
    if (fields.length === 2 && index === 1 && value < Number(fields[0].value)) {
      fields[1].value = fields[0].value;
      fields[0].value = "";
      index = 0;
    }
    fields.forEach((field, other) => {
      if (field.value !== "" && (other - index) * (Number(field.value) - value) <= 0) field.value = "";
    });
    fields[index].value = point.dataset.value;
    preview();
  }

  function focusPoint(point) {
    for (const other of point.parentNode.children) other.tabIndex = other === point ? 0 : -1;
    point.focus({ preventScroll: true });
  }

  result.addEventListener("click", ({ target }) => {
    if (target.matches("circle")) choose(target);
    if (target.matches("[data-switch]")) turn++;
    if (target.matches("[data-automatic]")) {
      for (const field of fieldsOf(target.closest("figure"))) field.value = "";
      turn = 0;
      preview();
    }
    showTurn();
  });

  result.addEventListener("keydown", (event) => {
    const point = event.target;
    if (!point.matches("circle")) return;
    const moves = {
      ArrowLeft: point.previousElementSibling,
      ArrowRight: point.nextElementSibling,
      Home: point.parentNode.firstElementChild,
      End: point.parentNode.lastElementChild,
    };
    if (event.key in moves) focusPoint(moves[event.key] ?? point);
    else if (event.key === "Enter" || event.key === " ") choose(point);
    else return;
    event.preventDefault();
    showTurn();
  });

  let focused;
  result.addEventListener("htmx:beforeSend", () => say("working"));
  result.addEventListener("htmx:beforeSwap", () => (focused = document.activeElement));
  result.addEventListener("htmx:afterSwap", () => {
    const point = focused.matches("circle") && document.getElementById(focused.id);
    if (point) focusPoint(point);
    showTurn();
  });
  result.addEventListener("htmx:afterRequest", ({ detail }) => {
    if (!detail.successful) say("failed");
    else if (timer === undefined) say(result.querySelector("[role=alert]") ? "refused" : "done");
  });

  form.addEventListener("input", ({ target }) => {
    showFieldsOfMethod();
    if (target.name !== "note") preview(target.matches("input") ? TYPING_PAUSE_MS : 0);
  });
  form.addEventListener("submit", (event) => {
    if (!event.submitter?.matches("[data-update]")) return;
    event.preventDefault();
    preview();
  });

  showFieldsOfMethod();
  showTurn();
  document.addEventListener("DOMContentLoaded", () => "empty" in result.dataset && preview());
})();
