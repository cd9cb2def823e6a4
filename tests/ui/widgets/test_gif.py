import base64
import io

import pytest
from PIL import Image

from lionviz.ui.widgets import gif


@pytest.mark.parametrize(
    ("paper", "near"), [((255, 255, 255), (248, 252, 252)), ((19, 19, 19), (12, 16, 16))]
)
def test_the_ground_keeps_its_colour_beside_a_similar_one(paper, near):
    picture, file = Image.new("RGB", gif.SIZE, paper), io.BytesIO()
    picture.paste(near, (320, 160, 640, 320))
    picture.save(file, "JPEG", quality=100)
    url = "data:image/jpeg;base64," + base64.b64encode(file.getvalue()).decode()
    made = Image.open(io.BytesIO(gif.encode([url]))).convert("RGB")
    assert made.getpixel((900, 500)) == paper
    assert made.getpixel((480, 240)) == pytest.approx(near, abs=2)
