// Small helps for forms: more rows, a year as the period, and answers that belong to one file.

function addRow(box) {
  const total = box.querySelector(`[name="${box.dataset.formset}-TOTAL_FORMS"]`);
  const template = box.querySelector("template");
  template.insertAdjacentHTML("beforebegin", template.innerHTML.replaceAll("__prefix__", total.value));
  total.value = Number(total.value) + 1;
  template.previousElementSibling.querySelector("select, input:not([type=hidden])").focus();
}

function setPeriod(button) {
  const { first_day: first, last_day: last } = button.form.elements;
  [first.value, last.value] = button.dataset.period.split(" ");
  last.dispatchEvent(new Event("input", { bubbles: true }));
}

document.addEventListener("click", ({ target }) => {
  if (target.matches("[data-add-row]")) addRow(target.closest("[data-formset]"));
  if (target.matches("[data-period]")) setPeriod(target);
});

document.addEventListener("change", ({ target }) => {
  if (target.dataset.clears) document.getElementById(target.dataset.clears).replaceChildren();
});
