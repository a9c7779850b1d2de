"""The example that goes from sound to trees, with a real recogniser."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLE = Path(__file__).parent.parent / "examples" / "wav_to_trees.py"


@pytest.mark.skipif(not shutil.which("flite"), reason="needs the flite speech synthesiser")
def test_synthetic_speech_becomes_timed_trees(tmp_path):
    pytest.importorskip("pocketsphinx")
    wav, text = tmp_path / "talk.wav", "the children are playing in the garden"
    subprocess.run(["flite", "-voice", "rms", "-t", text, "-o", wav], check=True)
    run = subprocess.run([sys.executable, EXAMPLE, wav], check=True, capture_output=True, text=True)
    rows = [line.split("\t") for line in run.stdout.splitlines()]
    assert re.findall(r" ([^ ()]+)\)", run.stdout) == text.split()
    assert all(tree.startswith("(ROOT (") for _, _, tree in rows)
    assert 0 <= float(rows[0][0]) < 0.5 < 1.5 < float(rows[-1][1]) < 4
