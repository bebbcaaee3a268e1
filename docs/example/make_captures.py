#!/usr/bin/env python3
"""Makes board.csv and board.sr, the captures of the manual's examples.

A model whose vertical sync is broken stands in for the board. It is sampled
at 24 MHz by an analyser whose clock is 0.1% fast.
"""
import os
import subprocess
import zipfile
from pathlib import Path

RATE = 24_000_000
CLOCK_ERROR = 0.001
SAMPLES = RATE // 50
START_PS = 103_100_000_000
# The model's signal, and the name of the analyser's channel.
CHANNELS = {"sync_n": "D0", "ic15.1": "IC15-1", "ic15.3": "IC15-3",
            "ic4.9": "IC4-9"}


def changes() -> list[tuple[int, int]]:
    """Gives each time in ps, with a bit for each channel from then on."""
    built = Path(__file__).resolve().parents[2] / "build" / "scope88"
    dump = subprocess.run(
        [built if os.access(built, os.X_OK) else "scope88", "run", "--fault",
         "IC3-4=0", "--from", "100ms", "--for", "125ms", "--wave", "-",
         "--signals", ",".join("vti." + name for name in CHANNELS)],
        check=True, stdout=subprocess.PIPE, text=True).stdout
    scopes: list[str] = []
    masks: dict[str, int] = {}
    found = [(0, 0)]
    for line in dump.splitlines():
        words = line.split()
        if line.startswith("$scope"):
            scopes.append(words[2])
        elif line.startswith("$upscope"):
            scopes.pop()
        elif line.startswith("$var"):
            name = ".".join(scopes[1:] + [words[4]])
            masks[words[3]] = 1 << list(CHANNELS).index(name)
        elif line.startswith("#"):
            found.append((int(line[1:]), found[-1][1]))
        elif line[1:] in masks:
            time, levels = found[-1]
            mask = masks[line[1:]]
            found[-1] = (time, levels & ~mask | (line[0] != "0") * mask)
    return found


def sampled(history: list[tuple[int, int]]) -> bytes:
    samples = bytearray()
    at = 0
    for sample in range(SAMPLES):
        time = START_PS + sample * 1e12 / RATE / (1 + CLOCK_ERROR)
        while history[at + 1][0] <= time:
            at += 1
        samples.append(history[at][1])
    return bytes(samples)


def main() -> None:
    for name in ("board.csv", "board.sr"):
        if os.path.lexists(name):
            raise SystemExit(f"{name} exists, and may be a real capture")
    samples = sampled(changes())
    names = list(CHANNELS.values())
    rows = [",".join(str(levels >> bit & 1) for bit in range(len(names)))
            for levels in range(1 << len(names))]
    Path("board.csv").write_text("\n".join(
        ["; Samplerate: 24 MHz", ",".join(names)]
        + [rows[levels] for levels in samples]) + "\n")
    metadata = ["[device 1]", "capturefile=logic-1", "samplerate=24 MHz",
                f"total probes={len(names)}", "unitsize=1"]
    metadata += [f"probe{at}={name}" for at, name in enumerate(names, 1)]
    with zipfile.ZipFile("board.sr", "w", zipfile.ZIP_DEFLATED) as session:
        session.writestr("version", "2")
        session.writestr("metadata", "\n".join(metadata) + "\n")
        session.writestr("logic-1-1", samples)


if __name__ == "__main__":
    main()
