// Gives each point of a card its `at`, in 400ths of an inch.
//
// What the board file places goes there. Everything else goes in rows on a tray, which is drawn so
// that nobody can take it for the board.
"use strict";

const Pitch = 40;
// An S-100 card is 10 by 5 inches, and its fingers are an eighth of an inch apart.
const S100 = { box: [100, 100, 4000, 2000], tab: [704, 2550, 120], firstFinger: 754, fingerPitch: 50 };

// Pin 1, the end of its row, and the last pin. Pins run along one row and back along the other.
function placePackage(part, [first, end, last]) {
  const row = part.points.length / 2;
  const along = [end[0] - first[0], end[1] - first[1]];
  const across = [last[0] - first[0], last[1] - first[1]];
  const spot = (x, y) => [0, 1].map((axis) => first[axis] + x * along[axis] + y * across[axis]);
  part.body = {
    centre: spot(0.5, 0.5),
    length: Math.hypot(...along) + Pitch + 8,
    width: Math.hypot(...across),
    angle: (Math.atan2(along[1], along[0]) * 180) / Math.PI,
  };
  if (!part.numbered) return;
  part.points.forEach((pin, index) => {
    pin.at = index < row ? spot(index / (row - 1), 0) : spot((2 * row - 1 - index) / (row - 1), 1);
  });
}

function placeLeads(part, [first, second]) {
  [part.points[0].at, part.points[1].at] = [first, second];
}

function isPackage(part) {
  return part.points.length >= 4 && part.points.length % 2 === 0;
}

function placeFromFile(card) {
  const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]) >= Pitch / 2;
  for (const part of card.parts) {
    const [first, ...others] = part.corners;
    if (!others.every((other) => apart(first, other))) continue;
    if (isPackage(part) && others.length === 2) placePackage(part, part.corners);
    if (part.points.length === 2 && others.length === 1) placeLeads(part, part.corners);
    part.placed = !!(part.body ?? part.points[0].at);
  }
  for (const pad of card.points.filter((point) => point.spot))
    Object.assign(pad, { at: pad.spot, placed: true });
}

// Each item of the tray has a size, and a way to put it with its top left corner at a spot.
function packageItem(part) {
  const length = (part.points.length / 2 - 1) * Pitch;
  const width = part.points.length >= 24 ? 240 : 120;
  const put = (x, y) =>
    placePackage(part, [
      [x + 30, y + 20 + width],
      [x + 30 + length, y + 20 + width],
      [x + 30, y + 20],
    ]);
  return { width: length + 60, height: width + 40, put };
}

function leadsItem(part) {
  const width = Math.max(150, part.title.length * 19);
  return {
    width,
    height: 110,
    put: (x, y) =>
      placeLeads(part, [
        [x + 20, y + 55],
        [x + width - 20, y + 55],
      ]),
  };
}

// Points in a line, under a caption. Those without numbers have their names below them.
function stripItems(sheet, caption, points, trayWidth) {
  const named = points.some((point) => !/^\d+$/.test(point.number));
  const pitch = named
    ? Math.max(70, ...points.map((point) => (point.letters ?? point.number).length * 15 + 20))
    : 50;
  const perRow = Math.max(1, Math.floor(trayWidth / pitch));
  const items = [];
  for (let start = 0; start < points.length; start += perRow) {
    const row = points.slice(start, start + perRow);
    const put = (x, y) => {
      sheet.captions.push({ text: caption, at: [x, y + 24] });
      row.forEach((point, index) => Object.assign(point, { at: [x + (index + 0.5) * pitch, y + 66], named }));
    };
    items.push({ width: Math.max(row.length * pitch, caption.length * 17), height: named ? 124 : 90, put });
  }
  return items;
}

function traceItem(trace) {
  const width = Math.max(150, trace.name.length * 19 + 60);
  return {
    width,
    height: 80,
    put: (x, y) =>
      (trace.line = [
        [x + 10, y + 55],
        [x + width - 10, y + 55],
      ]),
  };
}

function connectorsOf(card) {
  const connectors = new Map();
  for (const point of card.points.filter((each) => each.kind === "connector")) {
    connectors.set(point.owner, [...(connectors.get(point.owner) ?? []), point]);
  }
  return [...connectors].filter(
    ([name, points]) => name !== "cable" || points.some((point) => !point.unused),
  );
}

// Each group starts a row.
function trayGroups(card, sheet, width) {
  const loose = card.parts.filter((part) => !part.placed && part.numbered);
  const strips = [
    ...card.parts
      .filter((part) => !part.numbered)
      .map((part) => [`${part.title} ${part.model}: we do not know its pin numbers`, part.points]),
    ...loose
      .filter((part) => !isPackage(part) && part.points.length !== 2)
      .map((part) => [`${part.title} ${part.model}`, part.points]),
    ...connectorsOf(card).map(([name, points]) => [
      name.toUpperCase() + (name === card.ourNumbers ? ": these numbers are ours" : ""),
      points,
    ]),
    ["Pads", card.points.filter((point) => point.kind === "pad" && !point.placed)],
  ];
  return [
    loose.filter(isPackage).map(packageItem),
    loose.filter((part) => part.points.length === 2).map(leadsItem),
    strips.flatMap(([caption, points]) => stripItems(sheet, caption, points, width)),
    card.traces.filter((trace) => !trace.line).map(traceItem),
  ].filter((group) => group.length);
}

// Gives its box, or nothing if everything has a place.
function fillTray(card, sheet, [left, top, width]) {
  const [margin, gap] = [50, 36];
  const groups = trayGroups(card, sheet, width - 2 * margin);
  let y = top + 130;
  for (const group of groups) {
    let [x, tallest] = [margin, 0];
    for (const item of group) {
      if (x > margin && x + item.width > width - margin) [x, y, tallest] = [margin, y + tallest + gap / 2, 0];
      item.put(left + x, y);
      x += item.width + gap;
      tallest = Math.max(tallest, item.height);
    }
    y += tallest + gap;
  }
  return groups.length ? [left, top, width, y - top] : undefined;
}

// The solder side's fingers are drawn below the component side's, each under the one it is behind.
function placeFingers(card, top) {
  for (const finger of card.points.filter((point) => point.kind === "bus")) {
    const x = S100.firstFinger + ((finger.number - 1) % 50) * S100.fingerPitch;
    finger.at = [x, top + (finger.number > 50 ? 200 : 62)];
  }
  return top;
}

function boxAround(spots, margin) {
  const [xs, ys] = [0, 1].map((axis) => spots.map((spot) => spot[axis]));
  const [left, top] = [Math.min(...xs) - margin, Math.min(...ys) - margin];
  return [left, top, Math.max(...xs) + margin - left, Math.max(...ys) + margin - top];
}

function cornersOf(box) {
  return box
    ? [
        [box[0], box[1]],
        [box[0] + box[2], box[1] + box[3]],
      ]
    : [];
}

// Gives the boxes of the `board`, the `tray` and the `whole`, the top of the `fingers`, and `captions`.
function layOut(card) {
  placeFromFile(card);
  const sheet = { captions: [] };
  const spots = () => card.points.filter((point) => point.at).map((point) => point.at);
  if (spots().length) sheet.board = card.minicard ? boxAround(spots(), 100) : S100.box;
  if (sheet.board && !card.minicard) sheet.fingers = placeFingers(card, S100.box[1] + S100.box[3]);
  for (const trace of card.traces) {
    if (trace.points.some((end) => end.placed) && trace.points.every((end) => end.at || end.supply)) {
      trace.line = trace.points.map((end) => end.at).filter(Boolean);
      trace.placed = true;
    }
  }
  if (sheet.board) {
    const [, top, , height] = boxAround([...spots(), ...cornersOf(sheet.board)], 0);
    sheet.tray = fillTray(card, sheet, [sheet.board[0], top + height + 110, Math.max(sheet.board[2], 1800)]);
  } else {
    sheet.tray = fillTray(card, sheet, card.minicard ? [100, 100, 1800] : [S100.tab[0], 100, S100.tab[1]]);
    if (!card.minicard) sheet.fingers = placeFingers(card, 160 + (sheet.tray?.[3] ?? 0));
  }
  const labels = sheet.fingers ? [[S100.tab[0] - 420, sheet.fingers + 260]] : [];
  sheet.whole = boxAround(
    [[100, 100], ...spots(), ...labels, ...cornersOf(sheet.board), ...cornersOf(sheet.tray)],
    50,
  );
  return sheet;
}
