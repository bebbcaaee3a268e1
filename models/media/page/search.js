// Finds pins, nets, parts and traces by whatever a repairer may call them.
"use strict";

// A 74LS161 answers to 74161 too, and to SN74LS161N.
function partNumber(text) {
  return text.replace(/^(?:sn|dm)?74[a-z]*(\d+)[a-z]*$/, "74$1");
}

// Lower is better. It is undefined if the thing does not match.
function closeness(thing, text, words) {
  const spellings = [text, text.replace(/^u(?=\d)/, "ic")];
  const has = (test) => thing.spellings.some((name) => spellings.some((each) => test(name, each)));
  const model = thing.model ? spelling(thing.model) : "";
  if (has((name, each) => name === each)) return 0;
  if (has((name, each) => name === `s100.${each}` || name === `pad_${each}`)) return 1;
  if (model && partNumber(model) === partNumber(text)) return 1;
  if (model.includes(text) || (thing.role?.includes("output") && spelling(thing.label) === text)) return 2;
  if (has((name, each) => name.startsWith(each))) return thing.type === "point" ? 4 : 3;
  if (has((name, each) => name.includes(each))) return 5;
  const about = classes(thing.label, thing.note).toLowerCase();
  return about && words.every((word) => about.includes(word)) ? 6 : undefined;
}

// Among equals, those on the card in view come first.
function search(machine, query, inView) {
  const whole = spelling(query);
  const card = machine.cards.find((each) => whole.startsWith(`${each.name}.`));
  const text = card ? whole.slice(card.name.length + 1) : whole;
  if (!text) return [];
  const words = query.toLowerCase().split(/\s+/);
  const standing = (thing) =>
    (thing.kind === "bus" && thing.unused ? 2 : 0) + (thing.card === inView ? 0 : 1);
  return (card?.things ?? machine.things)
    .filter((thing) => spotOf(thing) && !(thing.kind === "bus" && thing.unused && thing.card.kind !== "cpu"))
    .map((thing) => ({ thing, rank: closeness(thing, text, words) }))
    .filter(({ rank }) => rank !== undefined)
    .sort((a, b) => a.rank - b.rank || standing(a.thing) - standing(b.thing))
    .map(({ thing }) => thing);
}

// `find` turns a query into things, and `choose` is given the one that is picked.
function searchBox(find, choose) {
  const most = 30;
  let [found, active] = [[], 0];
  const list = html("ul", {
    id: "board-matches",
    role: "listbox",
    hidden: "",
    mousedown: (event) => event.preventDefault(),
  });
  const input = html("input", {
    id: "board-search",
    type: "search",
    role: "combobox",
    placeholder: "Find IC15-3, s100.49, sync, 74LS138",
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    "aria-label": "Find a pin, net or part",
    "aria-controls": list.id,
    "aria-expanded": false,
  });
  const open = (wanted) => {
    list.hidden = !wanted;
    input.setAttribute("aria-expanded", wanted);
  };
  const pick = (thing) => {
    open(false);
    choose(thing);
  };
  const option = (thing, index) =>
    html(
      "li",
      {
        id: `board-match-${index}`,
        role: "option",
        "aria-selected": index === active,
        click: () => pick(thing),
      },
      html("b", {}, thing.title),
      " ",
      html(
        "small",
        {},
        `${thing.card.title}, ${thing.type === "point" ? functionOf(thing) : (thing.model ?? thing.type)}`,
      ),
    );
  const show = () => {
    list.replaceChildren(
      ...(found.length ? found.map(option) : [html("li", {}, "Nothing on these cards has that name.")]),
    );
    input.setAttribute("aria-activedescendant", found.length ? `board-match-${active}` : "");
    open(input.value.trim() !== "");
  };
  const update = () => {
    [found, active] = [find(input.value).slice(0, most), 0];
    show();
  };
  const keydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!found.length || (!step && event.key !== "Enter")) return;
    event.preventDefault();
    if (!step) return pick(found[active]);
    active = (active + step + found.length) % found.length;
    show();
    list.children[active].scrollIntoView({ block: "nearest" });
  };
  filled(input, { input: update, focus: update, blur: () => open(false), keydown }, []);
  return html("div", { class: "search" }, input, list);
}
