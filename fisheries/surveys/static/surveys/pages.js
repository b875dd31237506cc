// For every survey page but the entry page: histograms, "choose all", and sending what is still on the device.
import { drawHistogram } from "./histogram.js";
import { Outbox } from "./outbox.js";

function drawAll() {
  for (const figure of document.querySelectorAll("[data-histogram]")) {
    drawHistogram(figure, JSON.parse(figure.querySelector("script").textContent));
  }
}
drawAll();
window.addEventListener("resize", drawAll);

for (const all of document.querySelectorAll("[data-choose-all]")) {
  all.addEventListener("change", () => {
    for (const box of all.form.querySelectorAll("[name=chosen]")) box.checked = all.checked;
  });
}

const { user, unsent } = document.querySelector("script[data-user]").dataset;
const outbox = new Outbox(user);
await outbox.send();
for (const page of new Set(outbox.items().map((item) => item.page))) {
  const notice = Object.assign(document.createElement("p"), { className: "message warning" });
  notice.append(Object.assign(document.createElement("a"), { href: page, textContent: unsent }));
  document.querySelector("main").prepend(notice);
}
