// Shows a survey on the entry page: what the server holds, with what is still on the device laid over it.
import { IN_A_CM, fill } from "./doubts.js";
import { drawHistogram, short } from "./histogram.js";

const LISTED = 50;

export const byId = (id) => document.getElementById(id);

// {lengths, fish}: rows of [species, lower limit in cm, width, count], and single fish, latest first.
export function overlay(state, entries) {
  const lengths = [...state.lengths];
  let fish = [...state.fish];
  for (const entry of entries) {
    const units = IN_A_CM[entry.length_unit];
    if (entry.kind === "fish") {
      fish.unshift({ ...entry, length_cm: entry.length / units, count: 1, waiting: true });
      lengths.push([entry.species, entry.length / units, 0, 1]);
    } else if (entry.kind === "tally") {
      lengths.push([entry.species, entry.lower / units, (entry.upper - entry.lower) / units, entry.step]);
    } else {
      const gone = fish.find((one) => one.id === (entry.specimen ?? entry.entry));
      if (gone && !gone.excluded) lengths.push([gone.species, gone.length_cm, 0, -gone.count]);
      fish = fish.filter((one) => one !== gone);
    }
  }
  return { lengths, fish, total: Math.round(lengths.reduce((sum, row) => sum + row[3], 0)) };
}

// One species' rows of [lower limit, width, count], in the unit that is being typed.
export function lengthsOf(shown, species, unit) {
  const rows = new Map();
  for (const [one, lower, width, count] of shown.lengths) {
    const key = [short(lower * IN_A_CM[unit]), Number((width * IN_A_CM[unit]).toFixed(6))];
    if (one === species) rows.set(String(key), [...key, (rows.get(String(key))?.[2] ?? 0) + count]);
  }
  return [...rows.values()];
}

export function showSurvey(shown, rows, state, words) {
  byId("total").textContent = fill(words.fishCount, { count: shown.total });
  byId("closed").hidden = state.editable;
  byId("queries").replaceChildren(...state.queries.map((text) => make("p", "message warning", text)));
  byId("latest").hidden = !shown.fish.length;
  byId("latest").querySelector("tbody").replaceChildren(...shown.fish.slice(0, LISTED).map((fish) => fishRow(fish, words)));
  drawHistogram(byId("histogram"), rows);
}

export function showSending(items, trouble, words) {
  const refused = items.filter((item) => item.refused);
  const count = items.length - refused.length;
  const [tone, text] = count
    ? [trouble ? "warn" : "info", fill(trouble === "signed-out" ? words.signedOut : words.waiting, { count })]
    : refused.length ? ["bad", fill(words.refusedCount, { count: refused.length })] : ["good", words.allSent];
  if (byId("sync").textContent !== text) byId("sync").textContent = text;
  byId("sync").className = `badge ${tone}`;
  byId("refused").hidden = !refused.length;
  byId("refused").querySelector("ul").replaceChildren(...refused.map((item) => make("li", "", `${described(item.entry, words)}: ${item.refused}`)));
}

export function buildTally(classes, unit, words) {
  byId("tally").replaceChildren(...classes.map(([lower, upper]) => {
    const more = make("button", "more", `${lower}–${upper} `, make("strong"));
    const less = make("button", "less", "−");
    less.setAttribute("aria-label", fill(words.untap, { lower, upper, unit }));
    Object.assign(more.dataset, { lower, upper, step: 1 });
    Object.assign(less.dataset, { lower, upper, step: -1 });
    return make("div", "", more, less);
  }));
}

// The buttons are kept, and so is the keyboard's place among them.
export function showTally(rows, unit, words) {
  for (const more of byId("tally").querySelectorAll(".more")) {
    const [lower, upper] = [Number(more.dataset.lower), Number(more.dataset.upper)];
    const count = rows.find((row) => row[0] === lower && Math.abs(row[1] - (upper - lower)) < 1e-5)?.[2] ?? 0;
    more.querySelector("strong").textContent = short(count);
    more.setAttribute("aria-label", fill(words.tap, { lower, upper, unit, count }));
    more.nextSibling.disabled = count <= 0;
  }
}

function fishRow(fish, words) {
  const notes = make("td", "small", traits(fish, true).join(", "), " ");
  if (fish.waiting) notes.append(make("span", "badge info", words.toSend));
  if (fish.query) notes.append(make("span", "badge warn", words.queried), " ", fish.query);
  const remove = make("button", "small", words.remove);
  remove.dataset.fish = JSON.stringify(fish.waiting ? { entry: fish.id } : { specimen: fish.id });
  remove.dataset.question = fill(words.removeFish, { length: `${fish.length} ${fish.length_unit}` });
  const weight = fish.weight ? `${fish.weight} ${fish.weight_unit}` : "–";
  return make("tr", "", make("td", "num", `${fish.length} ${fish.length_unit}`), make("td", "num", weight), notes, make("td", "num", remove));
}

function traits(fish, briefly) {
  const names = briefly && String(fish.species) === byId("species").value ? ["sex", "maturity"] : ["species", "sex", "maturity"];
  const label = (name) => [...byId(name).options].find((option) => option.value === String(fish[name]))?.text;
  return names.filter((name) => fish[name]).map(label).filter(Boolean);
}

function described(entry, words) {
  if (entry.kind === "remove") return words.remove;
  const size = entry.kind === "tally" ? `${entry.step} × ${entry.lower}–${entry.upper}` : entry.length;
  return [`${size} ${entry.length_unit}`, entry.weight && `${entry.weight} ${entry.weight_unit}`, ...traits(entry)].filter(Boolean).join(", ");
}

function make(name, className = "", ...children) {
  const element = Object.assign(document.createElement(name), { className });
  element.append(...children);
  return element;
}
