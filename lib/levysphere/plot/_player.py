"""A player for a table of images: plain HTML that needs nothing from elsewhere."""

import base64
import html
import io
import json
import os
import pathlib
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from matplotlib.font_manager import findfont
from PIL import Image, ImageDraw, ImageFont

from ._style import INK

FRAME_BYTES = 14_000  # on average; 50 such frames stay below 1 MB in base64
DRAWING_BYTES = 20_000  # what a frame may take if that keeps its lines sharp

# Every player brings this script, which starts those on the page that have not been started.
# So none of them needs an id. A stopped clock frees a player that was removed from the page.
# Jupyter strips the frames from a saved player that it does not trust, so that one is left alone.
SCRIPT = """
document.querySelectorAll(".levysphere-player[data-frames]").forEach(player => {
  if (player.started) return;
  player.started = true;
  const image = player.querySelector("img"), button = player.querySelector("button");
  const sliders = [...player.querySelectorAll("input")];
  const labels = JSON.parse(player.dataset.labels);
  const frames = JSON.parse(player.dataset.frames).map(frame => frame ?? image.src);
  const show = () => {
    let index = 0;
    const texts = sliders.map((slider, i) => {
      const text = labels[i][slider.value];
      index = index * labels[i].length + Number(slider.value);
      slider.nextElementSibling.textContent = text;
      slider.setAttribute("aria-valuetext", text);
      return text;
    });
    image.src = frames[index];
    if (!button) image.alt = `${player.dataset.description} (${texts.join(", ")})`;
  };
  let clock = null;
  const step = () => {
    if (!player.isConnected) return play(false);
    sliders[0].value = (Number(sliders[0].value) + 1) % frames.length;
    show();
  };
  const play = on => {
    if (!button) return;
    clearInterval(clock);
    clock = on ? setInterval(step, 1000 / player.dataset.fps) : null;
    button.textContent = on ? "Pause" : "Play";
  };
  for (const slider of sliders) {
    slider.oninput = () => { play(false); show(); };
    slider.disabled = slider.max === "0";
  }
  if (button) {
    button.onclick = () => play(clock === null);
    button.disabled = frames.length < 2;
  }
  show();
  play(frames.length > 1 && !matchMedia("(prefers-reduced-motion: reduce)").matches);
});
"""

PLAYER = """\
<div class="levysphere-player" role="group" aria-label="{role}"
 data-description="{description}" data-fps="{fps:g}" data-labels="{labels}" data-frames='{frames}'
 style="box-sizing:border-box;width:{width}px;max-width:100%;margin:0 auto;border-radius:6px;
 padding-top:6px;overflow:hidden;background:#fff;color:#333;color-scheme:light;
 font:14px sans-serif">
<img class="dark-light" src="{first}" alt="{description}" width="{width}" height="{height}"
 style="display:block;width:100%;max-width:none;height:auto;margin:0">
<div style="box-sizing:border-box;max-width:560px;margin:0 auto;padding:4px 10px 8px">
{rows}</div>
</div>
<script>{script}</script>
"""

# Without data-lm-suppress-shortcuts, JupyterLab would take Enter and the arrow keys for itself.
BUTTON = """\
<button type="button" disabled data-lm-suppress-shortcuts="true"
 style="flex:none;width:4.6em;padding:5px 0;border:1px solid #999;
 border-radius:4px;background:#f4f4f4;color:#333;font:inherit;cursor:pointer">Play</button>
"""

ROW = """\
<div style="display:flex;align-items:center;gap:10px">
{button}<input type="range" disabled autocomplete="off" min="0" max="{last}" value="{start}"
 aria-label="{name}" data-lm-suppress-shortcuts="true"
 style="flex:1;min-width:0;height:28px;margin:0;accent-color:#0072B2">
<span style="flex:none;width:{digits}ch;max-width:60%">{label}</span>
</div>
"""


class Slider(NamedTuple):
    """A slider's name, the text beside it at each position, and its position at first."""

    name: str
    labels: list[str]
    start: int = 0


class Player:
    """Equally large frames, one for each position of the sliders, the last of which runs fastest.

    With ``fps`` above zero there is a button too, which runs through the frames in a loop.
    A medium that cannot show HTML, such as a PDF, gets the ``still``.
    """

    def __init__(
        self,
        frames: list[Image.Image],
        sliders: list[Slider],
        description: str,
        still: Image.Image,
        fps: float = 0,
    ) -> None:
        self._count, self._description, self._still = len(frames), description, still
        self._html = _markup(frames, sliders, description, fps)

    def save(self, filename: str | os.PathLike[str]) -> None:
        """Write an .html page with the player, or a .png file with the still."""
        if not isinstance(filename, str | os.PathLike):
            raise TypeError(f"filename must be a string or a path, not {type(filename).__name__}")
        file, writers = pathlib.Path(filename), self._writers()
        if file.suffix.lower() not in writers:
            raise ValueError(f"filename must end in {' or '.join(writers)}, not {file.name!r}")
        writers[file.suffix.lower()](file)

    def _writers(self) -> dict[str, Callable[[pathlib.Path], Any]]:
        return {".html": self._write_page, ".png": self._still.save}

    def _write_page(self, file: pathlib.Path) -> None:
        file.write_text(
            '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n'
            '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
            f"<title>{html.escape(self._description)}</title>\n{self._html}</html>\n",
            encoding="utf-8",
        )

    def _repr_html_(self) -> str:
        return self._html

    def _repr_png_(self) -> bytes:
        file = io.BytesIO()
        self._still.save(file, "png")
        return file.getvalue()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self._count} frame{'s' * (self._count != 1)}>"


def contact_sheet(frames: list[Image.Image], titles: list[str]) -> Image.Image:
    """Up to four evenly spaced frames, two in a row, each under its title."""
    chosen = np.linspace(0, len(frames) - 1, min(len(frames), 4)).round().astype(int)
    frames, titles = [frames[i] for i in chosen], [titles[i] for i in chosen]
    columns = min(len(frames), 2)
    size = max(18, columns * frames[0].width // 55)  # of the letters, in pixels
    font = ImageFont.truetype(findfont("DejaVu Sans"), size)  # matplotlib's own, with Greek
    width = max(frames[0].width, *(round(font.getlength(title)) + size for title in titles))
    height = frames[0].height + 2 * size
    sheet = Image.new("RGB", (columns * width, -(-len(frames) // columns) * height), "white")
    for i, (frame, title) in enumerate(zip(frames, titles)):
        middle, top = i % columns * width + width // 2, i // columns * height
        sheet.paste(frame, (middle - frame.width // 2, top + 2 * size))
        ImageDraw.Draw(sheet).text((middle, top + size), title, INK, font, anchor="mm")
    return sheet


def start_index(sliders: list[Slider]) -> int:
    """Which frame belongs to the sliders' first positions."""
    shape = [len(slider.labels) for slider in sliders]
    return int(np.ravel_multi_index([slider.start for slider in sliders], shape))


def _markup(frames: list[Image.Image], sliders: list[Slider], description: str, fps: float) -> str:
    sources: list[str | None] = [
        "data:image/webp;base64," + base64.b64encode(data).decode() for data in _compress(frames)
    ]
    start = start_index(sliders)
    first, sources[start] = sources[start], None  # it is in the img tag, and need not come twice
    rows = [
        ROW.format(
            button=BUTTON if fps else "",
            name=html.escape(slider.name),
            last=len(slider.labels) - 1,
            start=slider.start,
            label=html.escape(slider.labels[slider.start]),
            digits=1 + max(len(label) for other in sliders for label in other.labels),
        )
        for slider in sliders
    ]
    return PLAYER.format(
        role="Film" if fps else "Figure with sliders",
        first=first,
        frames=json.dumps(sources),
        labels=html.escape(json.dumps([slider.labels for slider in sliders])),
        rows="".join(rows),
        description=html.escape(description),
        fps=fps,
        width=frames[0].width,
        height=frames[0].height,
        script=SCRIPT,
    )


def _compress(frames: list[Image.Image]) -> list[bytes]:
    """WebP files of the best quality that the budget allows; a few frames may spend more.

    Line drawings are reduced to a palette and then kept exactly: a lossy file of the same size
    would blur their thin coloured lines.
    """
    sample = frames[::-10]  # a few frames are enough to rule a method out
    if all(map(_is_drawing, sample)):
        budget = DRAWING_BYTES * max(40 / len(frames), 1)
        for colors in (64, 32):
            if _mean_size([_paletted(frame, colors) for frame in sample]) <= budget:
                files = [_paletted(frame, colors) for frame in frames]
                if _mean_size(files) <= budget:
                    return files
    budget = FRAME_BYTES * max(50 / len(frames), 1)
    for quality in (88, 78, 65, 50, 35, 20, 10):
        if _mean_size([_webp(frame, quality=quality) for frame in sample]) <= budget:
            files = [_webp(frame, quality=quality) for frame in frames]
            if _mean_size(files) <= budget:
                return files
    return [_webp(frame, quality=3) for frame in frames]


def _is_drawing(frame: Image.Image) -> bool:
    """Whether a few flat colours fill nearly all of a frame, so that a palette makes no bands."""
    pixels = frame.width * frame.height
    counts = sorted(count for count, _ in frame.getcolors(pixels) or [])
    return sum(counts[-8:]) > 0.92 * pixels


def _paletted(frame: Image.Image, colors: int) -> bytes:
    # An octree gives a rare colour, such as one marker's, its own entry. But it averages, and
    # the paper has to stay white.
    reduced = np.array(frame.quantize(colors, Image.Quantize.FASTOCTREE).convert("RGB"))
    reduced[np.asarray(frame.convert("L")) > 250] = 255
    return _webp(Image.fromarray(reduced), lossless=True, quality=50)


def _mean_size(files: list[bytes]) -> float:
    return sum(map(len, files)) / len(files)


def _webp(frame: Image.Image, **options: Any) -> bytes:
    file = io.BytesIO()
    frame.save(file, "webp", method=2, **options)
    return file.getvalue()
