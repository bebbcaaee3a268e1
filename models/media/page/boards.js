// Puts the drawings, the search and the panel on the page, and keeps them in step with the address.
"use strict";

// Scales, in pixels for a 400th of an inch. Pins are 24 pixels apart at the first and 44 at the second.
const TouchableScale = 0.6;
const FingerScale = 1.1;
const Arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function provenanceOf(card, sheet) {
  const places = !sheet.board
    ? "The board file gives no places, so the parts are in rows."
    : card.our_places
      ? card.places
      : `The places are your board file's${card.minicard ? "" : ", on the outline of a standard S-100 card"}.`;
  return classes(
    places,
    card.file && `The wiring is from ${card.file}.`,
    "Every figure is the model's, and none was measured on a real board.",
  );
}

class Viewer {
  constructor(machine) {
    this.machine = machine;
    this.drawings = new Map(machine.cards.map((card) => [card, new Drawing(card)]));
    this.tabs = new Map(machine.cards.map((card) => [card, this.tabFor(card)]));
    this.picture = svg("svg", {
      id: "board-drawing",
      tabindex: 0,
      role: "application",
      "aria-label": "The card. The arrow keys go from pin to pin.",
      keydown: (event) => this.onKey(event),
      pointerleave: () => this.drawing.point(),
    });
    this.viewport = new Viewport(
      this.picture,
      (spot, event) => this.onTap(spot, event),
      (spot) => this.drawing.point(this.drawing.pointNear(spot, this.mouseReach)),
    );
    this.panel = html("div", { id: "board-panel", "aria-live": "polite" });
    this.provenance = html("p", { id: "board-provenance", class: "small" });
    const button = (text, label, click) =>
      html("button", { type: "button", "aria-label": label, click }, text);
    this.element = html(
      "div",
      { id: "board-viewer" },
      html(
        "div",
        { class: "bar" },
        html("div", { class: "tabs" }, [...this.tabs.values()]),
        searchBox(
          (query) => search(machine, query, this.card),
          (thing) => {
            this.goTo(thing);
            this.picture.focus({ preventScroll: true });
          },
        ),
      ),
      html(
        "div",
        { class: "stage" },
        this.picture,
        html(
          "div",
          { class: "zoom" },
          button("+", "Zoom in", () => this.zoom(1.6)),
          button("−", "Zoom out", () => this.zoom(1 / 1.6)),
          button("Fit", "Show the whole card", () => this.viewport.fit()),
        ),
      ),
      this.panel,
      html("div", { class: "key" }, drawLegend(), this.provenance),
    );
  }

  get drawing() {
    return this.drawings.get(this.card);
  }

  get mouseReach() {
    return Math.max(PinRadius + 6, 5 / this.viewport.scale);
  }

  tabFor(card) {
    const ranks = card.things.flatMap((thing) => present(thing.marks.map((mark) => mark.rank)));
    const count = new Set(ranks).size;
    return html(
      "button",
      { type: "button", "data-card": card.name, click: () => this.choose(undefined, card) },
      card.title,
      count > 0 && html("small", {}, count === 1 ? "1 suspect" : `${count} suspects`),
    );
  }

  show(thing, card = thing?.card ?? this.card) {
    if (card !== this.card) {
      this.card = card;
      this.picture.replaceChildren(this.drawing.element);
      this.provenance.textContent = provenanceOf(card, this.drawing.sheet);
      for (const [each, tab] of this.tabs) tab.setAttribute("aria-pressed", each === card);
      const tab = this.tabs.get(card);
      tab.parentElement.scrollLeft = tab.offsetLeft - tab.parentElement.offsetLeft - 60;
      this.viewport.fit(this.drawing.sheet.whole);
    }
    this.chosen = thing;
    this.drawing.light(thing);
    this.drawing.point();
    this.panel.replaceChildren(...present(thing ? describeThing(this.machine, thing) : describeCard(card)));
    this.panel.scrollTop = 0;
  }

  choose(thing, card) {
    this.show(thing, card);
    try {
      history.replaceState(null, "", `#${thing?.id ?? this.card.name}`);
    } catch {
      // Some viewers of attachments let no page change its address.
    }
  }

  // On a small screen the whole card is too small to show which pin is meant.
  goTo(thing) {
    this.choose(thing);
    const spot = spotOf(thing);
    if (spot) this.viewport.reveal(spot, this.viewport.scale < 0.16 ? TouchableScale : 0);
    this.element.scrollIntoView({ block: this.element.offsetHeight > innerHeight ? "start" : "nearest" });
  }

  zoom(factor) {
    const spot = this.chosen && spotOf(this.chosen);
    const wasFitted = this.viewport.fitted;
    this.viewport.zoom(factor);
    if (spot && wasFitted) this.viewport.show(spot, this.viewport.scale);
  }

  onTap(spot, event) {
    const touched = event.pointerType === "touch";
    // A finger would cover several pins, and to guess among them could give the wrong figures.
    if (touched && this.viewport.scale < TouchableScale) return this.viewport.show(spot, FingerScale);
    const reach = touched ? Math.max(this.mouseReach, 22 / this.viewport.scale) : this.mouseReach;
    return this.choose(this.drawing.pointNear(spot, reach) ?? this.drawing.thingOf(event.target));
  }

  onKey(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const step = () => {
      const from = (this.chosen && spotOf(this.chosen)) ?? this.viewport.centre;
      const next = this.drawing.pointToward(from, Arrows[event.key]);
      if (!next) return;
      this.choose(next);
      this.viewport.reveal(next.at);
    };
    const action = Arrows[event.key]
      ? step
      : {
          "+": () => this.zoom(1.6),
          "=": () => this.zoom(1.6),
          "-": () => this.zoom(1 / 1.6),
          0: () => this.viewport.fit(),
          Escape: () => this.choose(),
        }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  // Says whether the fragment named something here. The report's own anchors are left to the browser.
  follow(fragment) {
    let name = fragment.slice(1);
    try {
      name = decodeURIComponent(name);
    } catch {
      return false;
    }
    if (!name || document.getElementById(name)) return false;
    const card = this.machine.cards.find((each) => each.name === name);
    const [thing] = this.machine.named(name);
    if (card) {
      this.choose(undefined, card);
      this.element.scrollIntoView();
    } else if (thing) {
      this.goTo(thing);
    } else {
      this.show();
      this.panel.prepend(html("p", { class: "note" }, `Nothing on these cards is named ${name}.`));
    }
    return !!(card ?? thing);
  }
}

{
  const machine = new Machine(JSON.parse(document.getElementById("board-data").textContent));
  const viewer = new Viewer(machine);
  document.getElementById("board-viewer").replaceWith(viewer.element);
  viewer.show(
    machine.firstMarked,
    machine.firstMarked?.card ?? machine.cards.find((card) => card.kind === "vti") ?? machine.cards[0],
  );
  addEventListener("DOMContentLoaded", () => viewer.follow(location.hash));
  addEventListener("hashchange", () => viewer.follow(location.hash));
  // A link to what the address names already brings no hashchange.
  addEventListener("click", (event) => {
    const fragment = event.target.closest?.("a")?.hash;
    if (fragment && fragment === location.hash) viewer.follow(fragment);
  });
}
