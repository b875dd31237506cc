// Draws rows of [length or lower limit, class width (0 for a single fish), count] into a figure.
const HEIGHT = 170;
const MARGIN = { top: 10, right: 12, bottom: 22, left: 42 };
const MOST_BARS = 50;
const NUDGE = 1e-6; // keeps 12.0 from falling into the class below

export function drawHistogram(figure, rows) {
  const bars = classed(rows.filter((row) => row[2] > 0));
  figure.querySelector("svg")?.remove();
  const width = Math.max(figure.querySelector("figcaption").clientWidth, 200);
  const svg = shape(figure, "svg", { width, height: HEIGHT, viewBox: `0 0 ${width} ${HEIGHT}`, role: "img" });
  const described = bars.map((bar) => `${short(bar.lower)}–${short(bar.upper)}: ${short(bar.count)}`);
  svg.setAttribute("aria-label", `${figure.dataset.label}. ${described.join("; ")}`);
  if (!bars.length) return;

  const pad = bars[0].upper - bars[0].lower;
  const low = Math.max(bars[0].lower - pad, 0);
  const high = Math.max(...bars.map((bar) => bar.upper)) + pad;
  const tallest = Math.max(...bars.map((bar) => bar.count), 4);
  const x = (length) => MARGIN.left + ((length - low) / (high - low)) * (width - MARGIN.left - MARGIN.right);
  const y = (count) => HEIGHT - MARGIN.bottom - (count / tallest) * (HEIGHT - MARGIN.top - MARGIN.bottom);
  const compact = new Intl.NumberFormat(document.documentElement.lang, { notation: "compact" });
  for (const count of ticks(0, tallest, 4)) {
    shape(svg, "line", { x1: x(low), x2: x(high), y1: y(count), y2: y(count) });
    shape(svg, "text", { x: MARGIN.left - 6, y: y(count) + 4, "text-anchor": "end" }).textContent = compact.format(count);
  }
  for (const length of ticks(low, high, width / 55)) {
    shape(svg, "text", { x: x(length), y: HEIGHT - 5, "text-anchor": "middle" }).textContent = short(length);
  }
  bars.forEach((bar, index) => {
    const height = Math.max(y(0) - y(bar.count), 1.5); // a lone giant stays visible
    const size = { x: x(bar.lower) + 0.5, y: y(0) - height, width: Math.max(x(bar.upper) - x(bar.lower) - 1, 1), height };
    shape(shape(svg, "rect", size), "title").textContent = described[index];
  });
}

// A tally keeps its own classes; single fish join them, or get round ones no finer than they were measured.
function classed(rows) {
  if (!rows.length) return [];
  const widest = rows.reduce((one, other) => (other[1] > one[1] ? other : one));
  const lengths = rows.map((row) => row[0]).sort((a, b) => a - b);
  const precision = [10, 5, 1, 0.5].find((step) => lengths.every((length) => length % step === 0)) ?? 0.1;
  const total = rows.reduce((sum, row) => sum + row[2], 0);
  const wanted = Math.min(MOST_BARS, 8 + 2 * Math.sqrt(total));
  const step = widest[1] || Math.max(roundStep((lengths.at(-1) - lengths[0]) / wanted), lengths.length > 3 ? precision : 1);
  const origin = widest[1] ? widest[0] : 0;
  const counts = new Map();
  for (const [lower, width, count] of rows) {
    const index = Math.floor((lower + width / 2 - origin) / step + NUDGE);
    counts.set(index, (counts.get(index) ?? 0) + count);
  }
  return [...counts]
    .sort((a, b) => a[0] - b[0])
    .map(([index, count]) => ({ lower: origin + index * step, upper: origin + (index + 1) * step, count }));
}

function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return rough > 0 ? power * [1, 2, 5, 10].find((factor) => factor * power >= rough * (1 - NUDGE)) : 0;
}

function ticks(low, high, most) {
  const step = roundStep((high - low) / most);
  const first = Math.ceil(low / step - NUDGE);
  return Array.from({ length: Math.floor(high / step + NUDGE) - first + 1 }, (_, index) => (first + index) * step);
}

export function short(number) {
  return Number(number.toPrecision(9));
}

function shape(parent, name, attributes = {}) {
  const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", name));
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return element;
}
