// What markup may ask for, since the content security policy allows no inline handler:
//   <form data-confirm="Question?">, <button data-print>
document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
});

document.addEventListener("click", (event) => {
  if (event.target.closest("[data-print]")) window.print();
});

// A table that scrolls sideways must be reachable by keyboard.
function makeScrollable() {
  for (const box of document.querySelectorAll(".table-wrap:not([tabindex])")) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
  }
}
makeScrollable();
window.addEventListener("resize", makeScrollable);
document.addEventListener("toggle", makeScrollable, true);
document.addEventListener("htmx:afterSettle", makeScrollable);
