// The machine, from the data that sysc/checks/report/board_section.cpp writes.
//
// Points, nets, parts and traces are all "things". Each has a `type`, its `card`, a `title` for
// people, an `id` for the address bar, the `names` that it answers to, and the `points` it covers.
"use strict";

const BusSupplies = { 1: "+8 V", 2: "+16 V", 50: "GND", 51: "+8 V", 52: "-16 V", 100: "GND" };
const Rails = { gnd: "GND", "+5v": "+5 V" };

// "IC15 pin 3", "ic15-3" and "IC15.3" are one name, and so are "cpu.a[3]" and "cpu.a3".
function spelling(text) {
  return text
    .toLowerCase()
    .trim()
    .replace(/[[\]]/g, "")
    .replace(/^(s-?100|bus)\b[\s.-]*(pin\s*)?(?=\w)/, "s100.")
    .replace(/\b(ic|u)\s+(?=\d)/, "$1")
    .replace(/\bpad\s+/, "pad_")
    .replace(/\s*\bpin\s*(?=\d)|[\s-]+/g, ".");
}

// "+12 V" as "+12v".
function railName(supply) {
  return supply.replace(" ", "").toLowerCase();
}

function thingOn(card, type, name, fields) {
  return { card, type, id: `${card.name}.${name}`, names: [name], points: [], marks: [], ...fields };
}

function readPoint(card, written, bus) {
  const point = thingOn(card, "point", written.name, written);
  const [owner, number] = written.name.split(/\.(?=[^.]*$)/);
  Object.assign(point, { owner, number, points: [point], signal: point.id, changes: [] });
  point.title = number ? `${owner.toUpperCase()}-${number.toUpperCase()}` : owner;
  if (point.kind === "pad") {
    point.letters = point.name.replace(/^pad_/, "").toUpperCase();
    point.title = `Pad ${point.letters}`;
  } else if (point.kind === "rail") {
    point.title = point.supply = Rails[point.name];
  } else if (point.kind === "pin") {
    point.part = card.parts[written.part];
    point.part.points.push(point);
    if (point.role === "supply") point.supply = point.label;
  } else if (owner === "s100") {
    Object.assign(point, { kind: "bus", title: `Bus pin ${number}`, line: bus[number] });
    Object.assign(point, { supply: BusSupplies[number], signal: point.line });
    if (point.line) point.names.push(point.line);
    if (point.supply) point.names.push(`s100.${railName(point.supply)}`);
  } else if (owner === "lead" || (owner === "cable" && card.kind === "cpu")) {
    // The CPU card's end of the cable is its two sockets.
    point.kind = owner;
  }
  return point;
}

// All the pins on one supply count as one net. Its `links` are the traces and wires that it runs through.
function joinNets(card, written) {
  const nets = new Map();
  for (const point of card.points) {
    const { name, names = [] } = written[point.node];
    const supply = point.supply ?? Rails[name];
    const key = supply ?? point.node;
    if (!nets.has(key)) {
      const full = (supply && railName(supply)) ?? name ?? point.line ?? point.id;
      const local = full.startsWith(`${card.name}.`) ? full.slice(card.name.length + 1) : full;
      nets.set(key, thingOn(card, "net", local, { title: supply ?? full, supply, full, links: [] }));
    }
    point.net = nets.get(key);
    point.net.names.push(...names.filter((each) => !point.net.names.includes(each)));
    if (!["rail", "lead", "cable"].includes(point.kind)) point.net.points.push(point);
  }
  for (const point of card.points) {
    const alone = point.net.points.length < 2;
    point.unused = !point.supply && (point.kind === "pin" ? !!point.no_level : !point.listed && alone);
    if (point.kind === "pad") point.unused = false;
    point.inferred = point.evidence === "inferred" && !point.supply && !point.unused;
  }
  // A net that has only its first pin's name is found by that pin.
  return [...nets.values()].filter(
    (net) =>
      net.points.length &&
      (net.supply ||
        net.names.length > 1 ||
        !card.points.some((point) => point.names.includes(net.names[0]))),
  );
}

function readChange(card, written) {
  const change = { ...written, card, inferred: written.evidence === "inferred" };
  if (change.kind === "cut") change.trace = card.traces[written.first];
  change.ends = change.trace?.points ?? [card.points[written.first]];
  if (change.kind === "wire") change.ends.push(card.points[written.second]);
  for (const thing of change.trace ? [change.trace] : change.ends) thing.changes.push(change);
  // A pin that a setting moves, or a finger that only a wire reaches, is as sure as that change.
  for (const end of change.trace ? [] : change.ends) {
    if (change.kind === "lift" ? change.setting : end.kind === "bus" && !end.listed)
      end.evidence = change.evidence;
  }
  return change;
}

function readCard(written, bus) {
  const card = { ...CardKinds[written.kind], ...written };
  card.title = card.title.replace(/card/, classes("card", card.name.replace(/^[a-z]+/, "")));
  card.parts = written.parts.map((part) =>
    thingOn(card, "part", part.name, {
      ...part,
      type: "part",
      model: part.type,
      title: part.name.toUpperCase(),
    }),
  );
  card.points = written.points.map((point) => readPoint(card, point, bus));
  card.traces = written.traces.map((trace) =>
    thingOn(card, "trace", trace.name, {
      ...trace,
      title: `Trace ${trace.name}`,
      points: trace.ends.map((end) => card.points[end]),
      inferred: trace.evidence === "inferred",
      changes: [],
    }),
  );
  card.changes = written.changes.map((change) => readChange(card, change));
  card.nets = joinNets(card, written.nets);
  for (const trace of card.traces.filter((each) => !each.changes.length)) {
    for (const net of new Set(trace.points.map((end) => end.net))) net.links.push(trace);
  }
  for (const wire of card.changes.filter((each) => each.kind === "wire")) wire.ends[0].net.links.push(wire);
  const points = card.points.filter((point) => point.net.points.includes(point));
  card.things = [...card.parts, ...points, ...card.nets, ...card.traces];
  for (const thing of card.things) thing.spellings = thing.names.map(spelling);
  return card;
}

class Machine {
  constructor({ machine, survey }) {
    this.cards = machine.cards.map((card) => readCard(card, machine.bus));
    this.things = this.cards.flatMap((card) => card.things);
    this.rails = machine.rails;
    this.pictures = survey.pictures;
    for (const card of this.cards) {
      card.measurements = survey.measurements.filter((each) => each.card === card.name);
    }
    this.joinLeads();
    this.addMarks(machine.marks, machine.faults);
    this.altered =
      machine.faults.length > 0 || this.cards.some((card) => card.changes.some((change) => !change.setting));
  }

  // A wire between two cards is a wire on each, to the same loose lead.
  joinLeads() {
    const halves = this.cards
      .flatMap((card) => card.changes)
      .filter((change) => change.ends[1]?.kind === "lead");
    const farEnds = halves.map(
      (half) => halves.find((other) => other !== half && other.ends[1].name === half.ends[1].name).ends[0],
    );
    halves.forEach((half, index) => (half.ends[1] = farEnds[index]));
  }

  addMarks({ suspects, next_probe, good_reading, readings }, faults) {
    const mark = (name, fields) => {
      const things = this.named(name);
      const places = things.flatMap((thing) => (thing.type === "net" ? thing.points : thing));
      // A bus line is marked on the CPU card, and on each other card that uses it.
      for (const thing of places) {
        if (thing.kind !== "bus" || !thing.unused || thing.card.kind === "cpu") thing.marks.push(fields);
      }
      return things[0];
    };
    const probe = mark(next_probe, { kind: "probe", text: good_reading });
    const suspected = suspects.flatMap(({ text, chips, pins }, index) =>
      [...chips, ...pins].map((name) => mark(name, { kind: "suspect", rank: index + 1, text })),
    );
    for (const [signal, text] of readings) mark(signal, { kind: "reading", text });
    for (const text of faults) mark(text.replace(/=.*/, ""), { kind: "fault", text });
    this.firstMarked = probe ?? suspected.find(Boolean);
  }

  // The things that have exactly this name. As on the command line, a bare IC15-3 is the VTI's.
  // A bit that a RAM holds stands for its chip.
  named(name) {
    const text = spelling(name).replace(/(\d)\.bit\d+$/, "$1");
    const card = this.cards.find((each) => text.startsWith(`${each.name}.`));
    const local = card ? text.slice(card.name.length + 1) : text;
    const among = card?.things ?? this.things;
    let found = among.filter((thing) => thing.spellings.includes(local));
    if (!found.length)
      found = among.filter((thing) => thing.spellings.includes(local.replace(/^u(?=\d)/, "ic")));
    if (!card && local.startsWith("s100.")) return found.filter((thing) => thing.kind === "bus");
    return [found.find((thing) => thing.card.name === "vti") ?? found[0]].filter(Boolean);
  }

  // The same line on the other cards that use it: one of the bus, or of the serial cable.
  elsewhere(net) {
    if (net.supply) return [];
    return this.cards
      .filter((card) => card !== net.card)
      .map((card) => card.points.find((point) => point.net.full === net.full && point.kind === "pin")?.net)
      .filter(Boolean);
  }
}

// A pin has its own figures, since a fault may part it from its net.
function figuresOf(thing, measurement) {
  const net = thing.net ?? thing;
  const measured = [thing, ...net.points].find((point) => Object.hasOwn(measurement.net_of, point.signal));
  return measured && measurement.nets[measurement.net_of[measured.signal]];
}
