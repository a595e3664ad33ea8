"""Takes the journey in WezTerm's emulator core."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
from journey import COLUMNS, ROOT, ROWS, CheckFailed, Journey, Pixels, travel

CELL_WIDTH = 9
CELL_HEIGHT = 20


class WezTerm:
    """The program in wezterm.rs, which says what the requests mean."""

    def connect(self, terminal: int) -> None:
        size = [str(number) for number in (COLUMNS, ROWS, CELL_WIDTH, CELL_HEIGHT)]
        self.process = subprocess.Popen(
            [ROOT / "target/wezterm/release/wezterm-core", *size],
            stdin=subprocess.PIPE,
            stdout=terminal,
            stderr=subprocess.PIPE,
        )

    def ask(self, request: str, content: bytes = b"") -> bytes:
        assert self.process.stdin and self.process.stderr
        self.process.stdin.write(f"{request} {len(content)}\n".encode() + content)
        self.process.stdin.flush()
        return self.process.stderr.read(int(self.process.stderr.readline()))

    def write(self, output: bytes) -> None:
        self.ask("write", output)

    def text(self) -> str:
        return self.ask("text").decode()

    def pixels(self) -> Pixels:
        rgb = np.frombuffer(self.ask("pixels"), dtype=np.uint8)
        return rgb.reshape(ROWS * CELL_HEIGHT, COLUMNS * CELL_WIDTH, 3)

    def memory(self) -> int:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.findall(r"VmRSS:\s*(\d+) kB", status)[0]) * 1024


def main() -> None:
    print("WezTerm's core")
    try:
        with Journey(WezTerm()) as editor:
            travel(editor)
    except CheckFailed as failure:
        sys.exit(f"Failed: {failure}")


if __name__ == "__main__":
    main()
