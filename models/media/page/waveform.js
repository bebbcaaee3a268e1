// Draws a net's waveform from its stretches, as sysc/checks/report/net_survey.hpp gives them.
"use strict";

function timeText(nanoseconds) {
  const [size, unit] = nanoseconds >= 1e6 ? [1e6, "ms"] : nanoseconds >= 1e3 ? [1e3, "us"] : [1, "ns"];
  return `${Number((nanoseconds / size).toPrecision(3))} ${unit}`;
}

function stretchesOf(text) {
  return text
    .split(" ")
    .filter(Boolean)
    .map((each) => ({ state: each[0], length: Number(each.slice(2)) }));
}

function lengthOf(stretches) {
  return stretches.reduce((sum, { length }) => sum + length, 0);
}

function drawWave(stretches, caption) {
  const busy = stretches.some(({ state, length }) => state === "x" && length > lengthOf(stretches) / 100);
  const [left, width, levels] = [16, 340, { 1: 6, z: 22, 0: 38 }];
  const total = lengthOf(stretches);
  const paths = { level: "", floating: "", busy: "" };
  let [x, last] = [left, undefined];
  for (const { state, length } of stretches) {
    const [step, y] = [(length / total) * width, levels[state]];
    if (state === "x") paths.busy += `M${x} ${levels[1]}h${step}V${levels[0]}h${-step}z`;
    else paths[state === "z" ? "floating" : "level"] += `M${x} ${y}h${step}`;
    if (y && last) paths.level += `M${x} ${last}V${y}`;
    [x, last] = [x + step, y];
  }
  const divisions = Array.from({ length: 11 }, (_, index) => `M${left + (index * width) / 10} 0v44`).join("");
  return html(
    "figure",
    { class: "wave" },
    svg(
      "svg",
      { viewBox: "0 0 360 44", role: "img", "aria-label": caption },
      svg("path", { class: "grid", d: divisions }),
      lettering("H", [6, 7]),
      lettering("L", [6, 38]),
      Object.entries(paths).map(([name, d]) => svg("path", { class: name, d })),
    ),
    html(
      "figcaption",
      {},
      `${caption}, ${timeText(total)} across.`,
      busy && " Shading is too busy to draw.",
      paths.floating && " The dotted level is floating.",
    ),
  );
}

function drawWaveforms(figures) {
  const [whole, close] = [figures.whole, figures.close_up].map(stretchesOf);
  return [
    close.length > 1 && lengthOf(close) < lengthOf(whole) / 3 && drawWave(close, "Its first edges"),
    drawWave(whole, "The whole run"),
  ];
}
