"""`memorial audit` on long PDFs, against several ways of extracting their text."""

import shutil
import statistics
import sys
import tempfile
from pathlib import Path

import pypdfium2

from benchmarks.measure import INPUTS, process, show

_PYTHON = (sys.executable, "-c")
_EXTRACTORS = {
    "its own, with formulas and columns": (
        *_PYTHON,
        "import sys, pathlib; from memorial.audit.read.files import read_document; "
        "read_document(pathlib.Path(sys.argv[1]))",
    ),
    "pypdf": (
        *_PYTHON,
        "import sys, pypdf; [p.extract_text() for p in pypdf.PdfReader(sys.argv[1]).pages]",
    ),
    "pdftotext -layout": ("pdftotext", "-layout"),
    "PDFium, with no positions": (
        *_PYTHON,
        "import sys, pypdfium2; "
        "[p.get_textpage().get_text_range() for p in pypdfium2.PdfDocument(sys.argv[1])]",
    ),
}


def long_pdf(sources: list[Path], pages: int) -> Path:
    """Put reports one after another, and repeat them only if they are too short."""
    path = sources[0].with_name(f"{pages}.pdf")
    with pypdfium2.PdfDocument.new() as copy:
        while len(copy) < pages:
            for source in sources:
                with pypdfium2.PdfDocument(source) as report:
                    if wanted := list(range(min(len(report), pages - len(copy)))):
                        copy.import_pages(report, wanted)
        copy.save(path)
    return path


def run(repeats: int = 7) -> None:
    with tempfile.TemporaryDirectory() as out:
        command, sources = (sys.executable, "-m", "memorial"), []
        for name in ("muriae", "jordao", "capivara"):
            folder = Path(out) / name
            process(*command, "build", INPUTS / name, "-o", folder, "--format", "pdf", repeats=1)
            sources.append(folder / "memorial.pdf")
        files = {pages: long_pdf(sources, pages) for pages in (1, 200)}
        files[800] = long_pdf([files[200]], 800)
        commands = {"audit": (*command, "audit", "-o", out)}
        commands |= {name: own for name, own in _EXTRACTORS.items() if shutil.which(own[0])}
        runs = [("audit", 800), *((name, pages) for name in commands for pages in (1, 200))]
        # They take turns, so that a busy spell of the machine slows them all.
        rounds = [
            [process(*commands[name], files[pages], repeats=1).seconds for name, pages in runs]
            for _ in range(repeats)
        ]
    # The best time would favour the short runs, which more often fit in a quiet spell.
    usual = dict(zip(runs, map(statistics.median, zip(*rounds, strict=True)), strict=True))
    net = {(name, pages): seconds - usual[name, 1] for (name, pages), seconds in usual.items()}
    show("start-up (one page)", usual["audit", 1], "s")
    show("200 pages", usual["audit", 200], "s")
    show("a page of 800 over one of 200", net["audit", 800] / net["audit", 200] / 4, "×", 1.2)
    for name in list(commands)[1:]:
        show(f"extracting 200 pages: {name}", net[name, 200], "s")
        show("  the audit, less start-up, over that", net["audit", 200] / net[name, 200], "×", 2)
