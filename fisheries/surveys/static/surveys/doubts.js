// Queries a fish while it is still on the board, with no need of the network.
// The figures are the server's (quality/norm.py), which checks every fish again when it arrives.
import { short } from "./histogram.js";

export const IN_A_CM = { cm: 1, mm: 10, in: 1 / 2.54 };
const GRAMS = { g: 1, kg: 1000 };
const FAR_ABOVE = 2.5;
const FAR_BELOW = 4;

export function fill(words, values) {
  return words.replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

// Null, or {text, field, meant}: `meant` is a likelier value for `field`, if there is one.
export function doubtAbout(fish, previous, norm, words) {
  const cm = fish.length / IN_A_CM[fish.length_unit];
  const grams = fish.weight && fish.weight * GRAMS[fish.weight_unit];
  const asLength = (value) => `${short(value * IN_A_CM[fish.length_unit])} ${fish.length_unit}`;
  const asWeight = (value) => `${short(value / GRAMS[fish.weight_unit])} ${fish.weight_unit}`;
  const length = asLength(cm);
  let text;
  if (cm > norm.max_cm) {
    text = fill(words.tooLong, { length, limit: asLength(norm.max_cm) });
  } else if (grams && !fits(norm, cm, grams)) {
    text = fill(words.misfit, { length, weight: asWeight(grams) });
    if (norm.fitted) text += ` ${fill(words.expected, { weight: asWeight(Number(expected(norm, cm).toPrecision(2))) })}`;
  } else if (!grams && norm.high_cm && (cm > norm.high_cm * FAR_ABOVE || cm < norm.low_cm / FAR_BELOW)) {
    text = fill(words.far, { length, low: asLength(norm.low_cm), high: asLength(norm.high_cm) });
  } else if (grams && fish.gonad_g >= grams) {
    return { text: words.gonads, field: "gonad" };
  } else {
    const alike = ["species", "length", "weight", "sex", "maturity"].every((name) => fish[name] === previous?.[name]);
    return grams && alike ? { text: words.same, field: "length" } : null;
  }
  return { text, field: "length", ...likelier(fish, norm, cm, grams) };
}

function likelier(fish, norm, cm, grams) {
  const centre = norm.median_cm ?? norm.max_cm / 2;
  const tooLong = cm > norm.max_cm;
  if (grams && !norm.fitted && !tooLong) return {};
  for (const factor of [0.1, 10, 0.01]) {
    const meant = cm * factor;
    const usual = meant >= (norm.low_cm ?? 0) / 1.5 && meant <= Math.min((norm.high_cm ?? Infinity) * 1.5, norm.max_cm);
    const nearer = Math.abs(Math.log(meant / centre)) < Math.abs(Math.log(cm / centre));
    if (usual && (nearer || tooLong) && (!grams || fits(norm, meant, grams))) return { meant: short(fish.length * factor) };
  }
  const factor = grams && !tooLong && [1000, 0.001, 10, 0.1].find((one) => fits(norm, cm, grams * one));
  return factor ? { field: "weight", meant: short(fish.weight * factor) } : {};
}

function expected(norm, cm) {
  return Math.exp(norm.log_a + norm.b * Math.log(cm));
}

function fits(norm, cm, grams) {
  let room = norm.tolerance + Math.min((grams % 1 === 0 ? 0.7 : 0.1) / grams, 1);
  if (norm.fitted) room += 0.3 * Math.abs(Math.log(cm / Math.min(Math.max(cm, norm.low_cm), norm.high_cm)));
  return Math.abs(Math.log(grams / expected(norm, cm))) <= room;
}
