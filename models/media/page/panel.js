// What the page says of the chosen thing, or of the card if nothing is chosen.
"use strict";

const Evidence = {
  traced: "Model-traced from photographs of a real board, with no continuity test.",
  schematic: "PolyMorphic's schematic shows this connection.",
  manual: "PolyMorphic's manual gives this connection.",
  datasheet: "The chip maker's datasheet gives this.",
  yours: "Only your wire leads here.",
  inferred:
    "We worked this connection out, and have not seen it on a board or a schematic. Your board may use " +
    "another pin or gate, so a different reading here does not prove a fault.",
};

function linkTo(thing, text = thing.title) {
  if (thing.kind === "rail") return text;
  return html("a", { href: `#${thing.id}`, class: thing.inferred ? "inferred" : undefined }, text);
}

function block(title, ...children) {
  return present(children).length
    ? html("div", { class: "block" }, html("h4", {}, title), children)
    : undefined;
}

function listOf(items, name) {
  return items.length
    ? html(
        "ul",
        { class: name },
        items.map((item) => html("li", {}, item)),
      )
    : undefined;
}

function pointLinks(points) {
  return listOf(
    points.map((point) =>
      linkTo(point, [
        point.title,
        html("small", {}, classes(point.role?.includes("output") && "out", point.inferred && "inferred")),
      ]),
    ),
    "links",
  );
}

function describeChange({ kind, card, trace, ends, setting, inferred }) {
  const [first, second] = ends.map((end) => linkTo(end, end.card === card ? end.title : end.id));
  const what =
    kind === "wire"
      ? ["Wire from ", first, " to ", second]
      : kind === "cut"
        ? [linkTo(trace), " is cut"]
        : [first, ends[0].kind === "pin" ? " is lifted" : " is cut off"];
  return [what, setting ? `, by the setting ${setting}` : ", by you", inferred ? " (inferred)." : "."];
}

function describeMark({ kind, rank, text }) {
  const [label, rest] = {
    probe: ["Probe this next.", text && `A good board gives: ${text}`],
    suspect: [`Suspect ${rank}:`, text],
    reading: ["You read:", text],
    fault: ["Fault put in the model:", text],
  }[kind];
  return html("p", { class: `note ${kind}` }, html("b", {}, label), " ", rest);
}

function notesOn(thing) {
  return [
    thing.marks.map(describeMark),
    thing.changes?.map((change) => html("p", { class: "note change" }, describeChange(change))),
  ];
}

function evidenceOf({ card, evidence, inferred, listed, kind }) {
  const text =
    inferred && kind === "pin" && !listed
      ? "The board file does not say where this pin leads, so your board may differ."
      : !card.file || evidence === "yours"
        ? Evidence[evidence]
        : inferred
          ? "Your board file gives no evidence for this connection, so a different reading here does not prove a fault."
          : "Your board file says so.";
  return html(
    "p",
    { class: classes("evidence", inferred && "inferred") },
    html("b", {}, evidence),
    " ",
    text,
  );
}

function figureList(figures) {
  const still = !/\d/.test(figures.frequency);
  const rows = [
    [still ? "Level" : "Frequency", figures.frequency, ["frequency"]],
    ["DC level", figures.volts === "-" ? "not known" : figures.volts, ["duty"]],
    [
      "Signature",
      figures.signature === "-" ? "none: the gate never closed" : figures.signature,
      ["signature"],
    ],
    ["Sampled at each read", figures.at_each_read, ["signature"]],
    ["Duty", !still && figures.duty, ["duty"]],
    ["High for", figures.high, ["frequency", "duty"]],
    ["Low for", figures.low, ["frequency", "duty"]],
  ];
  const varies = (causes) => causes.some((cause) => figures.varying?.includes(cause));
  return html(
    "dl",
    {},
    rows
      .filter(([, value]) => value)
      .map(([name, value, causes]) =>
        html(
          "div",
          { class: classes(varies(causes) && "unsure") },
          html("dt", {}, name, varies(causes) && " *"),
          html("dd", { "data-figure": name }, value),
        ),
      ),
  );
}

function analoguePinOn(net) {
  return !net.supply && net.points.find((point) => point.role === "analogue pin");
}

function measured(machine, thing) {
  const { measurements } = thing.card;
  if (!measurements.length)
    return html("p", {}, "There are no figures, since this machine's clock is outside the 8080's range.");
  const analogue = analoguePinOn(thing.net ?? thing);
  if (analogue)
    return html(
      "p",
      {},
      "There are no figures, since the model does not compute the analogue pin ",
      linkTo(analogue),
      ".",
    );
  return measurements.map((measurement) => {
    const figures = figuresOf(thing, measurement);
    return (
      figures &&
      html(
        "div",
        { class: "block measurement" },
        html("h4", {}, measurement.title),
        figureList(figures),
        figures.varies_with
          ? html(
              "p",
              { class: "note varies" },
              html("b", {}, "* Yours may differ."),
              ` The starred figures vary with: ${figures.varies_with}.`,
            )
          : html("p", { class: "small" }, measurement.steady),
        drawWaveforms(figures),
        figures.clip &&
          html(
            "figure",
            { class: "clip" },
            html("img", {
              src: machine.pictures[figures.clip],
              alt: `The TV with the test clip on ${thing.title}`,
            }),
            html("figcaption", {}, "The TV with the test clip on this net. High is white."),
          ),
        html(
          "p",
          { class: "small" },
          measurement.conditions,
          machine.altered && " The cards that were in had your cuts, wires and faults.",
        ),
      )
    );
  });
}

function otherCardBlocks(machine, net) {
  return machine
    .elsewhere(net)
    .map((other) => block(`${other.card.title}, on the same line`, pointLinks(other.points)));
}

function netBlocks(machine, net) {
  return [
    block(
      ["On the net ", html("code", { "data-figure": "Net" }, net.title)],
      net.points.length > 1 || net.supply
        ? pointLinks(net.points)
        : html("p", {}, "Nothing else on this card is joined to it."),
    ),
    !net.supply &&
      block(
        "It runs through",
        listOf(
          net.links.map((link) =>
            link.type === "trace"
              ? [linkTo(link), link.inferred ? " (inferred)." : "."]
              : describeChange(link),
          ),
        ),
      ),
    otherCardBlocks(machine, net),
  ];
}

function supplyFigure(machine, { supply, card, points }) {
  const onBus = supply !== "GND" && points.every((point) => point.kind === "bus");
  const volts =
    supply === "GND"
      ? "0 V (ground)"
      : (machine.rails[`${onBus ? "s100" : card.name}.${railName(supply)}`] ?? supply);
  return html(
    "div",
    { class: "block measurement" },
    figureList({ volts, frequency: "" }),
    html(
      "p",
      { class: "small" },
      onBus && "This supply is unregulated. ",
      "The model does not compute supplies, so this is the level that the card needs.",
    ),
  );
}

function functionOf(point) {
  if (point.kind === "pin")
    return `${point.part.model} ${point.role}${/^\d+$/.test(point.label) ? "" : ` ${point.label}`}`;
  if (point.kind !== "bus") return point.kind === "pad" ? "pad" : "connector pin";
  return classes(point.line, point.number > 50 ? "on the solder side" : "on the component side");
}

function describePoint(machine, point) {
  const { card, part, net } = point;
  const heading = [
    html("p", { class: "function" }, functionOf(point), point.note && `: ${point.note}`),
    notesOn(point),
    part &&
      !part.numbered &&
      html("p", { class: "note" }, `We do not know which pin of the ${part.model} this is.`),
    point.owner === card.ourNumbers &&
      html("p", { class: "note" }, "This pin's number is ours, and not that of the real socket."),
  ];
  const ofPart = part && block("Part", listOf([linkTo(part, `${part.title} ${part.model}`)], "links"));
  if (point.supply) return [heading, supplyFigure(machine, net), ofPart];
  if (point.role === "contact" && net.points.length === 1) {
    return [
      heading,
      html("p", {}, "The model has no signal on this contact. It may carry a supply."),
      ofPart,
    ];
  }
  if (point.no_level) return [heading, html("p", {}, `This ${point.no_level}.`), ofPart];
  if (point.unused) {
    const known = card.measurements.some((measurement) => figuresOf(point, measurement));
    return [
      heading,
      html("p", {}, "The model has nothing on this card joined to it. The real card may have."),
      known && measured(machine, point),
      otherCardBlocks(machine, net),
    ];
  }
  return [heading, evidenceOf(point), measured(machine, point), netBlocks(machine, net), ofPart];
}

function describeNet(machine, net) {
  const inferred = net.points.filter((point) => point.inferred).length;
  const note = net.supply ? "" : net.points.find((point) => point.note)?.note;
  return [
    html("p", { class: "function" }, net.supply ? "supply" : "net", note && `: ${note}`),
    inferred > 0 &&
      html(
        "p",
        { class: "evidence inferred" },
        html("b", {}, "inferred"),
        inferred === net.points.length
          ? " We inferred this whole net. Your board may use other pins."
          : ` We inferred ${inferred} of this net's ${net.points.length} connections. Your board may use other pins for those.`,
      ),
    net.supply ? supplyFigure(machine, net) : measured(machine, net),
    netBlocks(machine, net),
  ];
}

function describePart(machine, part) {
  const [measurement] = part.card.measurements;
  const row = (pin) => {
    const figures =
      measurement && !pin.supply && !analoguePinOn(pin.net) && !pin.unused && figuresOf(pin, measurement);
    const cells = [
      pin.label,
      pin.supply || pin.unused ? "" : pin.net.title,
      figures ? figures.frequency + (figures.varying.includes("frequency") ? " *" : "") : "",
    ];
    return html(
      "tr",
      {},
      html("td", {}, linkTo(pin, pin.number + (pin.inferred ? " ◇" : ""))),
      cells.map((text) => html("td", {}, text)),
    );
  };
  return [
    html("p", { class: "function" }, classes(part.model, partValue(part))),
    notesOn(part),
    !part.placed && html("p", { class: "note" }, "The board file does not say where this part is."),
    !part.numbered &&
      html(
        "p",
        { class: "note" },
        "We do not know its pin numbers, so its signals are drawn apart from it, by name.",
      ),
    block(
      measurement?.title ?? "Pins",
      html("table", { class: "pins" }, part.points.map(row)),
      html(
        "p",
        { class: "small" },
        "◇ is an inferred connection. * is a figure that may differ on your board; choose the pin to see why.",
      ),
    ),
  ];
}

function describeTrace(machine, trace) {
  const end = (point) => (point.supply ? point.title : linkTo(point, `${point.title} (${point.net.title})`));
  return [
    html("p", { class: "function" }, "trace or jumper", trace.note && `: ${trace.note}`),
    notesOn(trace),
    evidenceOf(trace),
    html(
      "p",
      { class: "note" },
      trace.placed
        ? "It is drawn as a straight line between its ends. The copper runs elsewhere, so the line does not show where to cut."
        : "We do not know where it is on the card.",
    ),
    block("It lies between", listOf(trace.points.map(end), "links")),
  ];
}

function describeCard(card) {
  const pins = card.points.filter((point) => point.kind === "pin" && !point.supply && !point.unused);
  const inferred = pins.filter((pin) => pin.inferred).length;
  const faults = card.things.flatMap((thing) =>
    thing.marks.filter((mark) => mark.kind === "fault").map((mark) => linkTo(thing, mark.text)),
  );
  return [
    html("h3", {}, card.title),
    html("p", {}, "Choose a pin to light up its net and see what the model measures there."),
    inferred > pins.length / 2 &&
      html(
        "p",
        { class: "evidence inferred" },
        "Most of this card's wiring is inferred. Trust the round pins before the diamonds.",
      ),
    block(
      "Your cuts and wires",
      listOf(card.changes.filter((change) => !change.setting).map(describeChange)),
    ),
    block("Faults", listOf(faults)),
    block(
      "Cuts and wires that settings make",
      listOf(card.changes.filter((change) => change.setting).map(describeChange)),
    ),
    block(
      "Finding your way",
      html(
        "p",
        { class: "small" },
        "Drag to pan. To zoom, pinch, or click the drawing and turn the wheel. With the keyboard, the arrows go from pin to pin, " +
          "+ and - zoom, 0 shows the whole card, and Escape lets go of the pin.",
      ),
    ),
  ];
}

function describeThing(machine, thing) {
  const describe = { point: describePoint, net: describeNet, part: describePart, trace: describeTrace }[
    thing.type
  ];
  return [html("h3", {}, thing.title, " ", html("small", {}, thing.card.title)), describe(machine, thing)];
}
