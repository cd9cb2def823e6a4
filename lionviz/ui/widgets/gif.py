"""A GIF from the pictures that the browser took of the player."""

import base64
import io
from typing import Any

from PIL import Image, ImageChops

PICTURES = 84
SIZE = (960, 540)
_PICTURE_MS = 120  # a GIF counts in hundredths of a second
_HOLD_MS = 1000  # on the last picture, before the loop starts again
MAX_PICTURE_CHARACTERS = 250_000  # together they must fit in one of Streamlit's 25 MB messages
_PALETTE_PICTURES = 6
_NEAR_BACKGROUND = 4  # of 255, in each channel
_BACKGROUND = 255  # its place in the palette, after all the other colours


def encode(pictures: Any) -> bytes:
    """From JPEG data URLs. They share one palette, so that still parts do not flicker."""
    if not isinstance(pictures, list) or not 1 <= len(pictures) <= PICTURES:
        raise ValueError(f"A GIF takes 1 to {PICTURES} pictures.")
    samples = pictures[:: -(-len(pictures) // _PALETTE_PICTURES)]
    sheet = Image.new("RGB", (SIZE[0], SIZE[1] * len(samples)))
    for place, picture in enumerate(samples):
        sheet.paste(_opened(picture), (0, SIZE[1] * place))
    palette = sheet.quantize(_BACKGROUND, Image.Quantize.MAXCOVERAGE, kmeans=1)
    background = sheet.crop((0, 0, 1, 1)).resize(SIZE)
    first, *rest = (_indexed(_opened(picture), palette, background) for picture in pictures)
    file, durations = io.BytesIO(), [_PICTURE_MS] * len(rest) + [_HOLD_MS]
    first.save(file, "GIF", save_all=True, append_images=rest, duration=durations, loop=0)
    return file.getvalue()


def _indexed(picture: Image.Image, palette: Image.Image, background: Image.Image) -> Image.Image:
    """The page's own colour is kept exact, or the clip would show as a box on a white slide.

    Pillow matches colours only roughly, and may prefer a pale blue to the palette's own white.
    """
    indexed = picture.quantize(palette=palette, dither=Image.Dither.NONE)
    colours = bytes(palette.getpalette() or [])[: 3 * _BACKGROUND].ljust(3 * _BACKGROUND, b"\0")
    indexed.putpalette(colours + background.crop((0, 0, 1, 1)).tobytes())
    red, green, blue = ImageChops.difference(picture, background).split()
    distance = ImageChops.lighter(ImageChops.lighter(red, green), blue)
    indexed.paste(_BACKGROUND, mask=distance.point(lambda gap: 255 * (gap <= _NEAR_BACKGROUND)))
    return indexed


def _opened(picture: Any) -> Image.Image:
    try:
        if isinstance(picture, str) and len(picture) <= MAX_PICTURE_CHARACTERS:
            content = io.BytesIO(base64.b64decode(picture.partition(",")[2]))
            image = Image.open(content, formats=["JPEG"])
            if image.size == SIZE:
                return image.convert("RGB")
    except (OSError, ValueError, Image.DecompressionBombError):
        pass
    raise ValueError(f"Each picture of a GIF must be a JPEG of {SIZE[0]} by {SIZE[1]} pixels.")
