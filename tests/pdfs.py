"""What a PDF reader sees."""

import pypdfium2


def texts(path):
    with pypdfium2.PdfDocument(path) as document:
        return [page.get_textpage().get_text_range() for page in document]


def sizes(path):
    with pypdfium2.PdfDocument(path) as document:
        return [tuple(map(round, page.get_size())) for page in document]


def margins(path):
    """For each page, the least distance in points from any ink to the paper's edge."""
    with pypdfium2.PdfDocument(path) as document:
        found = []
        for page in document:
            ink = page.render(grayscale=True).to_numpy().reshape(round(page.get_height() + 0.49), -1) < 200
            sides = [ink.any(axis=axis)[::step] for axis in (0, 1) for step in (1, -1)]
            found += [min(int(side.argmax()) for side in sides)] if ink.any() else []
        return found
