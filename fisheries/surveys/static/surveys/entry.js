// The entry page. Every entry goes to the outbox first, so the page works the same with or without a connection.
import { doubtAbout, fill } from "./doubts.js";
import { buildTally, byId, lengthsOf, overlay, showSending, showSurvey, showTally } from "./entry-view.js";
import { short } from "./histogram.js";
import { keepForOffline } from "./offline.js";
import { Outbox, recall, remember } from "./outbox.js";

const RETRY_MS = 5000;
const MOST_CLASSES = 200;
const RELEARN_EVERY = 5;
const EITHER = /^\s*[1-9]\d{0,2},\d{3}\s*$/;

const { user, entries: url, norm: normUrl, worker } = byId("entry").dataset;
const { words, roughNorms, last, state: served } = JSON.parse(byId("start").textContent);
const outbox = new Outbox(user);
const setup = byId("setup");
let state = served;
let learnedAt = 0;

const chosen = (name) => setup.elements[name].value;
const measure = () => ({ species: Number(chosen("species")), length_type: chosen("length_type"), length_unit: chosen("length_unit") });
const shown = () => overlay(state, outbox.items(url).filter((item) => !item.refused).map((item) => item.entry));
const normKey = () => `shoal.norm.${chosen("species")}.${chosen("length_type")}`;

// A page opened offline is older than what was last heard from the server.
function takeNewer(heard) {
  if (heard && heard.at > state.at) state = heard;
}

function render() {
  takeNewer(recall(`shoal.state.${url}`));
  const now = shown();
  const items = outbox.items(url);
  const rows = lengthsOf(now, Number(chosen("species")), chosen("length_unit"));
  showSurvey(now, rows, state, words);
  showTally(rows, chosen("length_unit"), words);
  showSending(items, outbox.trouble, words);
  const submit = byId("submit");
  if (submit) {
    submit.elements.revision.value = state.revision;
    submit.elements.csrfmiddlewaretoken.value = outbox.token || submit.elements.csrfmiddlewaretoken.value;
    submit.querySelector("button").disabled = items.length > 0;
  }
}

function complain(text, field) {
  byId("problem").textContent = text;
  byId("problem").hidden = !text;
  if (field) byId(field).focus();
  byId(field)?.select?.();
}

// Null for an empty field, and NaN for anything but one plain number, with a point or a comma.
function numberIn(id) {
  const text = byId(id).value.trim();
  if (!text) return null;
  return /^(\d+[.,]?\d*|[.,]\d+)$/.test(text) ? Number(text.replace(",", ".")) : NaN;
}

// The first of these fields to hold a number like 1,250, which may be either 1250 or 1.25.
const unclear = (ids) => ids.find((id) => EITHER.test(byId(id).value));

function eitherWords(id) {
  const typed = byId(id).value.trim();
  const decimal = typed.endsWith("0") ? typed.replace(/,?0+$/, "") : `${typed}0`;
  return fill(words.either, { typed, whole: typed.replace(",", ""), decimal });
}

function record(entry) {
  try {
    outbox.add(url, entry);
  } catch {
    complain(words.noStorage);
    return false;
  }
  complain("");
  render();
  outbox.send();
  return true;
}

function typedFish() {
  const fish = { kind: "fish", ...measure(), weight_unit: chosen("weight_unit"), sex: byId("sex").value, maturity: byId("maturity").value };
  Object.assign(fish, { length: numberIn("length"), weight: numberIn("weight"), gonad_g: chosen("gonads") ? numberIn("gonad") : null });
  if (!fish.species) return complain(words.noSpecies, "species");
  // A scale shows kg to three decimals, and a fish that did weigh 1250 kg is queried by its length.
  const field = unclear(["length", fish.weight_unit === "g" && "weight", chosen("gonads") && "gonad"].filter(Boolean));
  if (field) return complain(eitherWords(field), field);
  if (!(fish.length > 0)) return complain(words.badLength, "length");
  if (fish.weight !== null && !(fish.weight > 0)) return complain(words.badWeight, "weight");
  if (Number.isNaN(fish.gonad_g)) return complain(words.badGonad, "gonad");
  return fish;
}

function addFish(fish) {
  if (!record(fish)) return;
  byId("added").textContent = fill(words.added, { count: shown().total, length: `${fish.length} ${fish.length_unit}` });
  byId("fish").reset();
  byId("length").focus();
}

function query(fish, doubt) {
  const dialog = byId("doubt");
  const use = dialog.querySelector("[value=use]");
  byId("doubt-text").textContent = doubt.text;
  use.hidden = !doubt.meant;
  use.textContent = fill(words.use, { value: `${doubt.meant} ${fish[`${doubt.field}_unit`]}` });
  // On submit, not on close: that comes a moment later, when the next fish may be half typed.
  dialog.onsubmit = (event) => {
    event.preventDefault();
    dialog.close();
    if (event.submitter.value === "keep") addFish({ ...fish, confirmed: true });
    else if (event.submitter.value === "use") addFish({ ...fish, [doubt.field]: doubt.meant });
    else complain("", doubt.field);
  };
  dialog.showModal();
}

function currentNorm() {
  const norm = recall(normKey()) ?? roughNorms[chosen("length_type")];
  return { ...norm, max_cm: Number(byId("species").selectedOptions[0].dataset.maxCm) || norm.max_cm };
}

async function learnNorm() {
  if (!chosen("species")) return;
  const key = normKey();
  learnedAt = state.revision;
  try {
    const response = await fetch(`${normUrl}?${new URLSearchParams(measure())}`);
    if (response.ok) remember(key, await response.json());
  } catch {
    // offline: the last one heard, or the rough one, serves
  }
}

function tallyClasses() {
  const [first, end, width] = ["first", "last", "width"].map(numberIn);
  const count = Math.ceil(short((end - first) / width));
  if (!(first !== null && count >= 1 && count <= MOST_CLASSES)) return [];
  return Array.from({ length: count }, (_, index) => [short(first + index * width), short(first + (index + 1) * width)]);
}

function applySetup() {
  const tallying = chosen("mode") === "tally";
  const field = tallying && unclear(["first", "last", "width"]);
  const classes = tallying && !field ? tallyClasses() : [];
  byId("fish").hidden = tallying;
  byId("tally").hidden = byId("classes").hidden = !tallying;
  byId("gonad-field").hidden = !chosen("gonads");
  byId("measure").textContent = `${byId("length_type").selectedOptions[0].text}, ${chosen("length_unit")}, ${chosen("weight_unit")}`;
  for (const label of document.querySelectorAll("[data-unit]")) label.textContent = chosen(label.dataset.unit);
  if (field) complain(eitherWords(field));
  else complain(tallying && !classes.length ? words.badClasses : "");
  buildTally(classes, chosen("length_unit"), words);
  render();
}

// Units carry over from the user's last survey, but the species only within one.
function restoreSetup() {
  const saved = { ...recall(`shoal.setup.${user}`), species: "", ...last, ...recall(`shoal.setup.${user}.${url}`) };
  for (const [name, value] of Object.entries(saved)) {
    const field = setup.elements[name];
    if (field && (!field.options || [...field.options].some((option) => option.value === String(value)))) field.value = value;
  }
}

setup.addEventListener("submit", (event) => event.preventDefault());
setup.addEventListener("input", applySetup);
setup.addEventListener("change", () => {
  for (const key of [user, `${user}.${url}`]) remember(`shoal.setup.${key}`, Object.fromEntries(new FormData(setup)));
  learnNorm();
});

byId("fish").addEventListener("submit", (event) => {
  event.preventDefault();
  const fish = typedFish();
  if (!fish) return;
  const doubt = doubtAbout(fish, shown().fish[0], currentNorm(), words);
  if (doubt) query(fish, doubt);
  else addFish(fish);
});

byId("fish").addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.target.tagName !== "SELECT") return;
  event.preventDefault();
  byId("fish").requestSubmit();
});

byId("tally").addEventListener("click", (event) => {
  const tap = event.target.closest("button")?.dataset;
  if (!tap) return;
  if (!chosen("species")) return complain(words.noSpecies, "species");
  record({ kind: "tally", ...measure(), lower: Number(tap.lower), upper: Number(tap.upper), step: Number(tap.step) });
});

byId("latest").addEventListener("click", (event) => {
  const { fish, question } = event.target.dataset;
  if (fish && window.confirm(question) && record({ kind: "remove", ...JSON.parse(fish) })) byId("length").focus();
});

byId("retry").addEventListener("click", () => {
  outbox.retry(url);
  outbox.send();
});

byId("discard").addEventListener("click", () => {
  if (window.confirm(words.discard)) outbox.discardRefused(url);
  render();
});

outbox.addEventListener("change", (event) => {
  if (event.detail?.url === url) takeNewer(event.detail.state);
  if (state.revision >= learnedAt + RELEARN_EVERY) learnNorm();
  render();
});
window.addEventListener("online", () => outbox.send());
window.addEventListener("storage", render);
window.addEventListener("resize", render);
setInterval(() => outbox.items().some((item) => !item.refused) && outbox.send(), RETRY_MS);

restoreSetup();
applySetup();
byId(chosen("species") ? "length" : "species").focus();
learnNorm();
outbox.send();
byId("offline-ready").hidden = !(await keepForOffline(worker));
