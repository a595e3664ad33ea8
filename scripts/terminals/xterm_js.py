"""Takes the journey in xterm.js with its image add-on, in headless Chromium."""

import base64
import io
import os
import shutil
import sys
from dataclasses import dataclass

import numpy as np
from journey import COLUMNS, ROOT, ROWS, CheckFailed, Editor, Journey, Pixels, View, travel
from PIL import Image
from playwright.sync_api import Browser, sync_playwright

PACKAGES = ROOT / "target/xterm-js"


@dataclass
class Setup:
    # The folder under PACKAGES: "stable" gives no name for itself, and "beta" is what VS Code takes.
    release: str
    # VS Code draws with WebGL, and falls back to the DOM.
    uses_webgl: bool
    display_scale: float
    font_size: int


SETUPS = [
    Setup("beta", uses_webgl=True, display_scale=1, font_size=14),
    Setup("beta", uses_webgl=True, display_scale=1.5, font_size=13),
    Setup("beta", uses_webgl=True, display_scale=2, font_size=13),
    Setup("stable", uses_webgl=False, display_scale=1, font_size=13),
]

START = """([cols, rows, fontSize, usesWebgl]) => {
    window.terminal = new Terminal({
        cols, rows, fontSize, fontFamily: 'DejaVu Sans Mono', allowProposedApi: true,
    });
    window.images = new ImageAddon.ImageAddon();
    terminal.open(document.body);
    if (usesWebgl) terminal.loadAddon(new WebglAddon.WebglAddon());
    terminal.loadAddon(images);
    window.replies = '';
    terminal.onData((reply) => { replies += reply; });
}"""

WRITE = """async (encoded) => {
    const bytes = Uint8Array.from(atob(encoded), (character) => character.charCodeAt(0));
    await new Promise((done) => terminal.write(bytes, done));
    await new Promise(requestAnimationFrame);
    const sent = replies;
    replies = '';
    return sent;
}"""

TEXT = """() => Array.from(
    { length: terminal.rows },
    (_, row) => terminal.buffer.active.getLine(row).translateToString(),
).join('\\n')"""

MEMORY = "() => { gc(); return performance.memory.usedJSHeapSize + images.storageUsage * 1e6; }"


class XtermJs:
    def __init__(self, browser: Browser, setup: Setup) -> None:
        self.setup = setup
        self.page = browser.new_page(
            viewport={"width": 1100, "height": 720}, device_scale_factor=setup.display_scale
        )
        packages = PACKAGES / setup.release / "node_modules/@xterm"
        self.page.set_content("<body style='margin: 0'>")
        self.page.add_style_tag(path=packages / "xterm/css/xterm.css")
        for package in ["xterm", "addon-image", "addon-webgl"]:
            self.page.add_script_tag(path=packages / package / f"lib/{package}.js")
        self.page.evaluate(START, [COLUMNS, ROWS, setup.font_size, setup.uses_webgl])

    def connect(self, terminal: int) -> None:
        self.terminal = terminal

    def write(self, output: bytes) -> None:
        replies = self.page.evaluate(WRITE, base64.b64encode(output).decode())
        os.write(self.terminal, replies.encode())

    def text(self) -> str:
        return str(self.page.evaluate(TEXT))

    def pixels(self) -> Pixels:
        if self.setup.display_scale == 1:
            png = self.page.locator(".xterm-screen").screenshot()
        else:
            # The browser smooths the images as it enlarges them, so they are taken before that.
            layer = self.page.locator("canvas[class^=xterm-image-layer]")
            png = base64.b64decode(layer.evaluate("(layer) => layer.toDataURL()").split(",")[1])
        return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"))

    def memory(self) -> int:
        return int(self.page.evaluate(MEMORY))


def check_click(editor: Editor, terminal: XtermJs, view: View) -> None:
    """Clicks near the far corner of the canvas, where a wrong cell size would show most."""
    column = int(view.columns()[-20])
    row = int(view.rows()[-20])
    x = np.flatnonzero(view.columns() == column).mean()
    y = np.flatnonzero(view.rows() == row).mean()
    terminal.page.mouse.click(float(x), float(y))
    terminal.write(b"")
    editor.press("", quiet=0.3)
    print(f"  a click on {(column, row)} lands on {editor.cursor()}")
    if editor.cursor() != (column, row):
        raise CheckFailed("the click has missed")


def main() -> None:
    with sync_playwright() as playwright:
        for setup in SETUPS:
            print(setup)
            browser = playwright.chromium.launch(
                executable_path=shutil.which("chromium"),
                args=[
                    "--enable-unsafe-swiftshader",
                    "--enable-precise-memory-info",
                    "--js-flags=--expose-gc",
                    f"--force-device-scale-factor={setup.display_scale}",
                ],
            )
            terminal = XtermJs(browser, setup)
            try:
                with Journey(terminal) as editor:
                    view = travel(editor)
                    print(f"  a cell is {view.cell_width:.2f} by {view.cell_height:.2f} pixels")
                    check_click(editor, terminal, view)
                    terminal.page.screenshot(path=PACKAGES / "screen.png")
            except CheckFailed as failure:
                sys.exit(f"Failed: {failure}")
            browser.close()


if __name__ == "__main__":
    main()
