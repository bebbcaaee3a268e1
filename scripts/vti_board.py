#!/usr/bin/env python3
"""Writes the VTI's board file from its Verilog, and the table that finds each net in its twin."""

import argparse
import json
import re
from collections import defaultdict
from pathlib import Path

from vti_netlist import SUPPLIES, Netlist, Pin, Wire, net_name, read_netlist

HEADING = """\
# The PolyMorphic video terminal interface, with its wiring mostly inferred.
#
# We have no schematic. These are the chips of placement drawing 001026 K, wired to do what the VTI
# manual says, so a real board may use other gates or other sections. A connection is inferred
# unless it is marked. The numbers of the keyboard's pins are ours, and so are the names of the
# traces other than JMP7, and JMP1A and JMP1B, which are the poles of JMP1. This file is made from
# rtl/vti. docs/boards.md has its format.
#
# The places are model-traced from that drawing, which is of a late board. They are in 400ths of an
# inch, with the board's top left corner at 100, 100, and give pin 1, the end of that row, and the
# last pin.
format = 1
"""
# For the bus watcher.
ANSWERS = {"keyboard": "read_n=0 s100.46=1", "RAM": "read_n=0 or write_n=0"}
# A card without the errata sheet's jumpers. Where IC19-1 led on the artwork is not known, so it
# is high. IC29 lacks half of its supplies, which our parts do not have, so it is disabled.
ERRATA = {"no-ic19": "ic19.1", "no-ic29": "ic29.6"}
# The Verilated models, by the sheets that they hold.
MODELS = {"vti_columns": "vti_symbol_path", "vti_symbols": "vti_symbol_path"}

Fields = dict[str, str]


def inline(fields: Fields) -> str:
    return "{ " + ", ".join(f"{key} = {json.dumps(text)}" for key, text in fields.items()) + " }"


def note_of(netlist: Netlist, net: str) -> Fields:
    for wire in netlist.wires:
        if net_name(wire.name) == net and (note := re.match(r"\[(\w+)\] (.*)", wire.comment)):
            return {"evidence": note[1], "note": note[2]}
    return {}


def read_places(path: Path) -> dict[str, str]:
    rows = (line.split() for line in path.read_text().splitlines() if not line.startswith("#"))
    return {chip: " ".join(numbers) for chip, *numbers in rows}


class BoardFile:
    def __init__(self, netlist: Netlist, places: dict[str, str]) -> None:
        self.netlist = netlist
        self.tables: dict[str, list[str]] = defaultdict(list)
        self.outside: dict[str, list[str]] = defaultdict(list)
        self.options: dict[tuple[str, str], dict[str, list[str]]] = {}
        self.nets: set[str] = set()
        for chip in sorted(netlist.parts, key=lambda name: int(name[2:])):
            place = {"place": places[chip]} if chip in places else {}
            self.add("parts", chip, netlist.parts[chip] | place)
        pulled = (wire for wire in netlist.wires if wire.comment.endswith("pulled up"))
        for net in (net_name(wire.name) for wire in pulled):
            self.add("parts", f"r_{net}", {"type": "resistor"})
            for lead, end in enumerate((net, "1"), 1):
                netlist.pins.append(Pin(f"r_{net}.{lead}", (end, 0), "inferred", ""))
        for wire in netlist.wires:
            self.take_port(wire)
        for jumper in netlist.jumpers:
            ends = map(netlist.name, (jumper.common, jumper.as_built, jumper.moved))
            self.add_jumper(jumper.name, (jumper.key, jumper.value), *ends)
        for value, pin in ERRATA.items():
            self.option(("errata", value), "cuts", pin)
            self.option(("errata", value), "wires", f"{pin}=+5v")
        self.add_nets()
        self.add_groups()

    def add(self, table: str, key: str, fields: Fields) -> None:
        self.tables[table].append(f"{key} = {inline(fields)}")

    def option(self, choice: tuple[str, str], kind: str, edit: str) -> None:
        self.options.setdefault(choice, {}).setdefault(kind, []).append(edit)

    def add_jumper(self, name: str, choice: tuple[str, str], common: str, usual: str,
                   moved: str) -> None:
        self.add("traces", name, {"joins": f"{common} {usual}"})
        self.option(choice, "cuts", name)
        self.option(choice, "wires", f"{common}={moved}")

    def take_port(self, wire: Wire) -> None:
        nets = [self.netlist.name(bit) for bit in self.netlist.bits(wire.name)]
        if at := re.fullmatch(r"at (\w+) ([\d ]+)", wire.comment):
            for net, pin in zip(nets, at[2].split(), strict=True):
                self.outside[net].append(f"{at[1]}.{pin}")
        elif to := re.fullmatch(r"to (\w+) by (\w+): (.*)", wire.comment):
            for value, pin in (choice.split("=") for choice in to[3].split()):
                self.option((to[2], value), "wires", f"{nets[0]}={to[1]}.{pin}")
        elif switches := re.fullmatch(r"switches (\w+), opened by (\w+): (.*)", wire.comment):
            for net, value in zip(nets, switches[3].split(), strict=True):
                name = f"{switches[1]}_{value.upper()}"
                self.add_jumper(name, (switches[2], value), net, "gnd", "+5v")

    def add_nets(self) -> None:
        pins = defaultdict(list)
        for pin in self.netlist.pins:
            pins[self.netlist.name(pin.bit)].append(pin)
        sheet = ""
        for net, joined in sorted(pins.items(), key=lambda item: item[0] in SUPPLIES.values()):
            if net.endswith("_unused"):
                self.tables["open"] += [pin.name for pin in joined]
                continue
            tied = net in SUPPLIES.values()
            if sheet != (sheet := "" if tied else joined[0].sheet):
                heading = f"{sheet}.sv" if sheet else "What is tied to a supply"
                self.tables["nets"].append(f"# {heading}")
            points = [net] * tied + self.outside[net] + [pin.name for pin in joined]
            fields = {"pins": " ".join(points), **note_of(self.netlist, net)}
            for pin in joined:
                if pin.evidence != fields.get("evidence", "inferred"):
                    fields[pin.evidence] = f"{fields.get(pin.evidence, '')} {pin.name}".strip()
            self.add("nets", {"gnd": "grounded", "+5v": "supplied"}.get(net, net), fields)
            self.nets.add(net)

    def add_groups(self) -> None:
        for net in dict.fromkeys(net_name(wire.name) for wire in self.netlist.wires):
            bits = [self.netlist.name(bit) for bit in reversed(self.netlist.bits(net))]
            on_bus = any(point.startswith("s100") for point in self.outside[bits[0]])
            if net not in self.nets and set(bits) <= self.nets and not on_bus:
                self.add("groups", net, {"bits": " ".join(bits), **note_of(self.netlist, net)})

    def text(self) -> str:
        keys = sum(point.startswith("keyboard") for net in self.outside.values() for point in net)
        tables = {"parts": self.tables["parts"], "connectors": [f"keyboard = {keys}"]}
        tables["nets"] = self.tables["nets"]
        unused = {"pins": " ".join(self.tables["open"]), "note": "not connected"}
        tables["open"] = [f"unused = {inline(unused)}"]
        tables |= {name: self.tables[name] for name in ("traces", "groups")}
        for (key, value), edits in self.options.items():
            fields = {kind: " ".join(items) for kind, items in edits.items()}
            tables.setdefault(f"options.{key}", []).append(f"{value} = {inline(fields)}")
        tables["answers"] = [f'{name} = "{levels}"' for name, levels in ANSWERS.items()]
        return HEADING + "".join(
            f"\n[{name}]\n" + "\n".join(rows) + "\n" for name, rows in tables.items()
        )


def twin_files(netlist: Netlist) -> tuple[str, str]:
    """The rows of twin_logic.cpp's table, and a Verilator file that keeps those wires readable."""
    wires: dict[str, Wire] = {}
    for wire in netlist.wires:
        # A net is read where it is driven, or else on a sheet that need not run at every dot.
        net = net_name(wire.name)
        better = net not in wires or wires[net].is_input and (
            not wire.is_input or wires[net].sheet == "vti_dots"
        )
        if wire.sheet not in ("vti", "vti_timers") and better:
            wires[net] = wire

    def member(wire: Wire) -> str:
        model = MODELS.get(wire.sheet, wire.sheet)
        return f"&{model}->" + "__DOT__".join(dict.fromkeys((model, wire.sheet, wire.name)))

    rows: dict[str, tuple[Wire, int]] = {}
    for pin in netlist.pins:
        net, index = netlist.aliases.get(pin.bit, pin.bit)
        if net in wires:
            name = pin.name if net.endswith("_unused") else netlist.name(pin.bit)
            rows[name] = (wires[net], index)
    for net, wire in wires.items():
        if wire.comment or any(wire is other for other, _ in rows.values()):
            rows.setdefault(net, (wire, 0))

    table, public = "", set()
    for name, (wire, low_bit) in rows.items():
        driven = wires.get(f"{net_name(wire.name)}_driven")
        public |= {(each.sheet, each.name) for each in (wire, driven) if each}
        table += (
            f'{{"{name}", {MODELS.get(wire.sheet, wire.sheet)}, {member(wire)}, '
            f"{member(driven) if driven else 'nullptr'}, {low_bit}}},\n"
        )
    return table, "`verilator_config\n" + "".join(
        [f'public_flat_rw -module "{part}" -var "cells"\n' for part in ("ram2111", "mcm6571")]
        + [f'public_flat_rd -module "{sheet}" -var "{wire}"\n' for sheet, wire in sorted(public)]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--into", type=Path, required=True)
    parser.add_argument("--sheets", type=Path, nargs="+", required=True)
    parser.add_argument("--parts", type=Path, nargs="+", required=True)
    parser.add_argument("--places", type=Path, required=True)
    options = parser.parse_args()

    netlist = read_netlist(options.sheets, options.parts)
    table, config = twin_files(netlist)
    board = BoardFile(netlist, read_places(options.places))
    (options.into / "vti.toml").write_text(board.text())
    (options.into / "vti_twin_nets.inc").write_text(table)
    (options.into / "vti_twin_nets.vlt").write_text(config)


if __name__ == "__main__":
    main()
