"""Edits the lighthouse in another program's terminal emulator, and checks what that shows.

The journey is 200 moves of the pen, a menu, pans and a change of colour. After each part, every
pixel of the canvas is compared with the picture that the editor exports.
"""

import fcntl
import os
import re
import select
import statistics
import struct
import subprocess
import tempfile
import termios
import time
from pathlib import Path
from typing import Protocol

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Pixels = NDArray[np.uint8]

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = ROOT / "target/debug/dacpaint"
COLUMNS = 120
ROWS = 40
MOVES = 200
# Sixel gives a colour in percent, and terminals round that differently.
COLOR_TOLERANCE = 3
# The cursor is drawn within so many of the picture's pixels around its own.
CURSOR_REACH = 2
# The output has ended when nothing has come for so many seconds.
QUIET = 0.05


class CheckFailed(Exception):
    """The terminal does not show what it should."""


class Emulator(Protocol):
    """A terminal emulator of COLUMNS by ROWS cells."""

    def connect(self, terminal: int) -> None:
        """Sends its replies to this file descriptor from now on."""

    def write(self, output: bytes) -> None:
        """Takes in the program's output, and returns once it is on the screen."""

    def text(self) -> str:
        """The characters on the screen."""

    def pixels(self) -> Pixels:
        """The text area, as rows of RGB."""

    def memory(self) -> int:
        """The bytes of memory that it holds."""


class Editor:
    """The editor in a pseudo-terminal, with an emulator at the other end."""

    def __init__(self, emulator: Emulator, home: Path) -> None:
        self.emulator = emulator
        self.home = home
        self.terminal, program_end = os.openpty()
        fcntl.ioctl(self.terminal, termios.TIOCSWINSZ, struct.pack("HHHH", ROWS, COLUMNS, 0, 0))
        emulator.connect(self.terminal)
        self.process = subprocess.Popen(
            [PROGRAM, ROOT / "sample-art/lighthouse.pkm"],
            stdin=program_end,
            stdout=program_end,
            cwd=home,
            env={"HOME": str(home), "TERM": "xterm-256color"},
            start_new_session=True,
        )
        os.close(program_end)
        self.press("", quiet=1)

    def press(self, keys: str, quiet: float = QUIET) -> float:
        """Types keys, and returns the seconds that the emulator spends on the output."""
        os.write(self.terminal, keys.encode())
        spent = 0.0
        patience = 2.0
        while select.select([self.terminal], [], [], patience)[0]:
            output = b""
            while select.select([self.terminal], [], [], 0.002)[0]:
                output += os.read(self.terminal, 1 << 16)
            started = time.perf_counter()
            self.emulator.write(output)
            spent += time.perf_counter() - started
            patience = quiet
        return spent

    def run(self, commands: str) -> None:
        self.press(f":{commands}\r", quiet=0.3)

    def cursor(self) -> tuple[int, int]:
        found = re.search(r"\( *(\d+), +(\d+)\)", self.emulator.text())
        if not found:
            raise CheckFailed(f"there is no status line in\n{self.emulator.text()}")
        return int(found[1]), int(found[2])

    def canvas_rows(self) -> int:
        lines = self.emulator.text().splitlines()
        return next(row for row, line in enumerate(lines) if line.strip().startswith("File"))

    def picture(self) -> Pixels:
        self.run("export! shown.png")
        return np.asarray(Image.open(self.home / "shown.png").convert("RGB"))


def differs(shown: Pixels, expected: Pixels) -> NDArray[np.bool_]:
    distance = np.abs(shown.astype(int) - expected.astype(int)).max(axis=-1)
    return np.asarray(distance > COLOR_TOLERANCE)


class View:
    """Which pixel of the picture belongs at each pixel of the canvas, at a zoom of 1."""

    def __init__(self, screen: Pixels, canvas_rows: int) -> None:
        self.cell_width = screen.shape[1] / COLUMNS
        self.cell_height = screen.shape[0] / ROWS
        self.canvas = screen[: int(canvas_rows * self.cell_height)]
        # How far the picture is scrolled, in cells.
        self.left = 0
        self.top = 0

    def is_stretched(self) -> bool:
        return not (self.cell_width.is_integer() and self.cell_height.is_integer())

    def columns(self, shift: int = 0) -> NDArray[np.int_]:
        return self.places(self.canvas.shape[1], shift, self.cell_width, self.left)

    def rows(self, shift: int = 0) -> NDArray[np.int_]:
        return self.places(self.canvas.shape[0], shift, self.cell_height, self.top)

    def places(self, length: int, shift: int, cell: float, scroll: int) -> NDArray[np.int_]:
        cells = (np.arange(length) + shift + 0.5) / cell + scroll
        # A pixel of the picture is as wide as the whole pixels of a cell, and square.
        return np.asarray(cells * int(cell) // int(self.cell_width), dtype=int)

    def find(self, picture: Pixels, cursor: tuple[int, int]) -> None:
        """Finds the scrolling that fits the canvas best, among those that have the cursor near."""
        sparse = (slice(3, None, 23), slice(3, None, 29))
        misfits = {}
        for top in range(len(picture)):
            self.top = top
            rows = self.rows()[sparse[0]]
            for left in range(max(0, cursor[0] - 2 * COLUMNS), cursor[0] + COLUMNS):
                self.left = left
                expected = look_up(picture, rows, self.columns()[sparse[1]])
                misfits[left, top] = int(differs(self.canvas[sparse], expected).sum())
            if rows[-1] >= len(picture):
                break
        self.left, self.top = min(misfits, key=lambda scroll: misfits[scroll])

    def wrong_pixels(self, picture: Pixels, cursor: tuple[int, int]) -> int:
        """Counts the pixels of the canvas that are wrong, away from the cursor."""
        # Where cells are fractional, an edge in the picture may lie up to two pixels off.
        shifts = range(-2, 3) if self.is_stretched() else [0]
        wrong = np.ones(self.canvas.shape[:2], dtype=bool)
        for down in shifts:
            for across in shifts:
                wrong &= differs(
                    self.canvas, look_up(picture, self.rows(down), self.columns(across))
                )
        near_rows = abs(self.rows() - cursor[1]) <= CURSOR_REACH
        near_columns = abs(self.columns() - cursor[0]) <= CURSOR_REACH
        wrong[np.ix_(near_rows, near_columns)] = False
        return int(wrong.sum())


def look_up(picture: Pixels, rows: NDArray[np.int_], columns: NDArray[np.int_]) -> Pixels:
    return picture.take(rows, axis=0, mode="clip").take(columns, axis=1, mode="clip")


def check_canvas(editor: Editor, after: str) -> View:
    picture = editor.picture()
    editor.press("\x1b", quiet=0.3)
    view = View(editor.emulator.pixels(), editor.canvas_rows())
    view.find(picture, editor.cursor())
    wrong = view.wrong_pixels(picture, editor.cursor())
    print(f"  after {after}: {wrong} wrong pixels of {view.canvas.size // 3}")
    if wrong:
        Image.fromarray(view.canvas).save(ROOT / "target/wrong-canvas.png")
        raise CheckFailed("the canvas is wrong; see target/wrong-canvas.png")
    return view


def check_pen_moves(editor: Editor) -> None:
    """Draws a spiral, and checks that the last moves cost no more than the first."""
    spiral = "".join("ljhk"[turn % 4] * (2 + 2 * (turn // 2)) for turn in range(MOVES))[:MOVES]
    editor.press("\r")
    seconds = [editor.press(key) for key in spiral[: MOVES // 4]]
    memory_before = editor.emulator.memory()
    seconds += [editor.press(key) for key in spiral[MOVES // 4 :]]
    memory_after = editor.emulator.memory()
    editor.press("\r")

    first = statistics.median(seconds[: MOVES // 4])
    last = statistics.median(seconds[-MOVES // 4 :])
    print(f"  a move takes {first * 1000:.1f} ms at first, and {last * 1000:.1f} ms at the end")
    print(f"  memory goes from {memory_before / 1e6:.1f} to {memory_after / 1e6:.1f} MB")
    if last > 2 * first + 0.005 or memory_after > 1.5 * memory_before:
        raise CheckFailed("time or memory grows as the pen moves")


def travel(editor: Editor) -> View:
    """Takes the whole journey, and returns the view at its end."""
    editor.run("preview off; zoom 1; goto 150 100; center; color 12")
    if "≈colours" not in editor.emulator.text():
        raise CheckFailed(f"the editor does not use sixel:\n{editor.emulator.text()}")
    check_canvas(editor, "opening")
    check_pen_moves(editor)
    check_canvas(editor, f"{MOVES} moves of the pen")

    for key in ["m", "\x1b[C", "\x1b[C", "\x1b"]:
        editor.press(key, quiet=0.3)
    check_canvas(editor, "a menu")
    for pan in ["0 2", "0 -3", "5 0"]:
        editor.run(f"pan {pan}")
        check_canvas(editor, f"pan {pan}")
    editor.run("pick 120 80; hex ff8000")
    return check_canvas(editor, "a change of colour")


class Journey:
    """An editor with a home folder of its own, which is ended with the `with` block."""

    def __init__(self, emulator: Emulator) -> None:
        self.home = tempfile.TemporaryDirectory()
        self.editor = Editor(emulator, Path(self.home.name))

    def __enter__(self) -> Editor:
        return self.editor

    def __exit__(self, *_: object) -> None:
        self.editor.process.kill()
        self.editor.process.wait()
        os.close(self.editor.terminal)
        self.home.cleanup()
