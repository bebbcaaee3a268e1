#!/usr/bin/env python3
"""Uses the drawings of the boards in Chromium, as a repairer would.

    board_page_test.py report SCOPE88 FOLDER    writes a report in the folder, and tries it
    board_page_test.py diagnosis PAGE           tries the page that board_page_test.cpp marked
"""

import math
import subprocess
import sys
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "scripts"))
from browser import Browser, chromium  # noqa: E402

DESK = (1400, 900)
PHONE = (390, 844)
HOSTILE = "</script><!--<img src=x onerror=alert(1)>&amp;"


def expect(found: object, wanted: object) -> None:
    assert found == wanted, f"found {found!r} in place of {wanted!r}"


def drawn(name: str) -> str:
    return f'[data-id="{name}"]'


def pin(name: str) -> str:
    return f"{drawn(name)} > :first-child"


def chosen(browser: Browser) -> str:
    return browser.texts("#board-panel h3")[0]


def figure(browser: Browser, name: str) -> list[str]:
    return browser.texts(f'#board-panel [data-figure="{name}"]')


def volts(browser: Browser) -> float:
    return float(figure(browser, "DC level")[0].split()[0])


def says(browser: Browser, text: str, selector: str = "#board-panel") -> None:
    found = " ".join(browser.texts(selector))
    assert text in found, f"{text!r} is not in {found!r}"


def lit(browser: Browser) -> set[str]:
    return set(browser.value("[...document.querySelectorAll('.lit')].map(pin => pin.dataset.id)"))


def find(browser: Browser, query: str) -> str:
    browser.click("#board-search")
    browser.value("document.activeElement.select()")
    browser.type(query)
    browser.press("Enter")
    return chosen(browser)


def write_report(scope88: str, folder: Path) -> Path:
    board = subprocess.check_output([scope88, "board", "cpu"], text=True)
    own = folder / "<b>'&\".toml"
    own.write_text(board.replace("PRDY and XRDY, retimed by the 8224", HOSTILE))
    page = folder / "report.html"
    subprocess.run(
        [scope88, "verify", "bus", "--brief", "--report", page, "--set", f"cpu.board={own}",
         "--cut", "cpu.K", "--cut", "cpu.ic9.8", "--wire", "cpu.ic9.9=cpu.ic14.25",
         "--fault", "cpu.ic19.9=0"], check=True)
    return page


def try_vti(browser: Browser) -> None:
    # VTI 5.3.1: a sweep is 9 x 13 bus clocks, and IC2's carry is high for the last 9.
    browser.click(pin("vti.ic2.15"))
    expect(chosen(browser), "IC2-15 VTI card")
    expect(figure(browser, "Frequency"), [f"{1843.2 / 9 / 13:.4f} kHz"])
    expect(figure(browser, "Duty"), [f"{100 / 13:.2f}%"])
    expect(figure(browser, "High for")[0][:4], f"{9 / 1.8432:.2f}")
    expect(figure(browser, "Signature"), ["970P"])  # as in tb/released
    assert 0.2 < volts(browser) < 0.8
    assert {"vti.ic2.15", "vti.ic15.1"} <= lit(browser) and "vti.ic2.14" not in lit(browser)
    says(browser, "manual", ".evidence")
    expect(len(browser.texts(".wave")), 2)
    expect(browser.value("document.querySelector('.clip img').decode().then(() => 1)"), 1)
    expect(browser.value("location.hash"), "#vti.ic2.15")

    browser.press("ArrowUp")
    expect(chosen(browser), "IC2-14 VTI card")
    browser.click(pin("vti.ic29.7"))
    says(browser, "vary with: trimmers")
    browser.click(pin("vti.ic3.1"))
    says(browser, "inferred", ".evidence")
    expect(len(browser.texts(f"{drawn('vti.ic3.1')} > path")), 1)  # a diamond
    browser.click(pin("vti.ic37.3"))
    expect(volts(browser), 12)

    # Drawing 001026 K: IC15's notch is at the top, IC2's at the bottom, and IC9's on the right.
    for chip, last, wanted in (("ic15", 8, (1, 1)), ("ic2", 9, (-1, -1)), ("ic9", 9, (-1, 1))):
        first, opposite = (browser.middle(pin(f"vti.{chip}.{number}")) for number in (1, last))
        expect(tuple(math.copysign(1, b - a) for a, b in zip(first, opposite)), wanted)
    expect(browser.texts(drawn("vti.ic35.1")), [])
    assert browser.middle(pin("vti.ic35.q"))[1] > browser.box(".tray")["y"]


def try_cpu_card(browser: Browser) -> None:
    browser.click('[data-card="cpu"]')
    # A NOP takes four clocks. The signature is the published one for a free-running 8080's A0.
    browser.click(pin("cpu.ic14.25"))
    expect(figure(browser, "Frequency")[0], f"{1843.2 / 8:.1f} kHz")
    expect(figure(browser, "Signature"), ["UUUU"])
    expect(len(figure(browser, "Frequency")), 2)
    # Between fetches, A0 shows a register that powers up at random.
    expect(browser.texts(".unsure dt")[0], "DC level *")
    assert {"cpu.ic27.8", "cpu.ic9.9"} <= lit(browser)
    browser.click(pin("cpu.ic14.36"))
    expect(figure(browser, "Sampled at each read"), [f"{1843200 / 4 / 65536:.3f} Hz"])
    # Intel's 8224: phase 2 is high for 5 crystal periods in 9, and swings to 12 V.
    browser.click(pin("cpu.ic14.15"))
    expect(figure(browser, "Frequency"), ["1.8432 MHz"] * 2)
    expect(figure(browser, "Duty"), ["55.6%"] * 2)
    assert 5 < volts(browser) < 7
    browser.click(pin("cpu.ic14.11"))
    expect(volts(browser), -5)
    browser.click(pin("cpu.s100.55"))
    says(browser, "mains", ".varies")
    expect(figure(browser, "Frequency")[1], "60 Hz")


def try_changes(browser: Browser) -> None:
    for kind in ("cut", "lift", "wire"):
        expect(len(browser.texts(f"#board-drawing .change.own.{kind}")), 1)
    assert browser.texts("#board-drawing .change.setting")
    assert math.dist(browser.middle("#board-drawing .own.lift"),
                     browser.middle(pin("cpu.ic9.8"))) < 2
    says(browser, "Fault =0", '.mark[data-on="cpu.ic19.9"]')
    browser.click(pin("cpu.ic9.9"))
    says(browser, "Wire from IC9-9 to IC14-25, by you.")
    browser.click(pin("cpu.pad_k"))
    assert "cpu.pad_k" in lit(browser) and "cpu.pad_vi3" not in lit(browser)
    browser.click(pin("cpu.s100.4"))
    says(browser, "by the setting cpu.vi_jumpers")


def try_search(browser: Browser) -> None:
    for query, wanted in (
        ("IC15-3", "IC15-3 CPU card"),  # the card in view comes first
        ("vti.ic15.3", "IC15-3 VTI card"),
        ("ic15.4", "IC15-4 VTI card"),
        ("U15 pin 5", "IC15-5 VTI card"),
        ("s100.49", "Bus pin 49 VTI card"),
        ("sync_n", "vti.sync_n VTI card"),
        ("8224", "IC13 CPU card"),
        ("s100.prdy", "Bus pin 72 CPU card"),
        ("cpu.a[3]", "cpu.a[3] CPU card"),
        ("cpu.HH", "Trace HH CPU card"),
        ("r12", "R12 CPU card"),
        ("SN74LS20N", "IC14 VTI card"),
        ("cassette.ic1.11", "IC1-11 Cassette card"),
    ):
        expect(find(browser, query), wanted)
    says(browser, "not the real places", "#board-drawing")


def try_hostile_text(browser: Browser) -> None:
    find(browser, "cpu.ic13.4")
    says(browser, HOSTILE)
    says(browser, "<b>'&\".toml", "#board-provenance")
    find(browser, HOSTILE)
    expect(browser.texts("img[src=x]"), [])


def try_phone(browser: Browser, page: Path) -> None:
    browser.open(page, "vti", PHONE, phone=True)
    expect(browser.value("document.documentElement.scrollWidth"), PHONE[0])

    def pitch() -> float:
        return math.dist(browser.middle(pin("vti.ic15.3")), browser.middle(pin("vti.ic15.4")))

    # The first tap zooms, since the pins are too close to tell apart.
    browser.touch([browser.middle(pin("vti.ic15.3"))])
    expect((chosen(browser), round(pitch())), ("VTI card", 44))
    x, y = browser.middle(pin("vti.ic15.4"))
    browser.touch([(x - 15, y + 10)])
    expect(chosen(browser), "IC15-4 VTI card")
    assert browser.box('[data-figure="Frequency"]')["bottom"] < PHONE[1]

    browser.touch([(x, y)], [(x + 30, y)], [(x + 60, y)])
    assert abs(browser.middle(pin("vti.ic15.4"))[0] - x - 60) < 2
    browser.touch(*([(x - gap, y), (x + gap, y)] for gap in (80, 60, 40)))
    expect((chosen(browser), round(pitch())), ("IC15-4 VTI card", 22))


def try_report(browser: Browser, page: Path) -> None:
    browser.open(page, "IC15-3", DESK)
    expect(chosen(browser), "IC15-3 VTI card")
    for attempt in (try_vti, try_cpu_card, try_changes, try_search, try_hostile_text):
        attempt(browser)
    browser.open(page, "IC15", DESK)
    assert 0 <= browser.box("#IC15")["y"] < 100, "the pin table's own anchor"
    try_phone(browser, page)


def try_diagnosis(browser: Browser, page: Path) -> None:
    browser.open(page, "", DESK)
    expect(chosen(browser), "IC13-4 CPU card")
    says(browser, f"A good board gives: {HOSTILE}")
    says(browser, "Probe next", '.probe[data-on="cpu.ic13.4"]')
    says(browser, "1", '.suspect[data-on="cpu.ic13"]')
    says(browser, "2", '.suspect[data-on="cpu.s100.72"]')
    expect(len(browser.texts('.reading[data-on="cpu.ic14.28"]')), 1)
    says(browser, f"60% {HOSTILE}", "#suspects")
    browser.click('#suspects [href="#vti.ic21.bit2"]')
    expect(chosen(browser), "IC21 VTI card")
    says(browser, "Suspect 3")
    expect(browser.texts("img[src=x]"), [])


def main() -> None:
    with chromium() as browser:
        if sys.argv[1] == "report":
            try_report(browser, write_report(sys.argv[2], Path(sys.argv[3])))
        else:
            try_diagnosis(browser, Path(sys.argv[2]))
        expect(browser.complaints, [])


if __name__ == "__main__":
    main()
