"""The tutorials against the product: their commands run, and give the answers that they show."""

import copy
import json
import re
import sys
from pathlib import Path

import pytest
import yaml
from conftest import ROOT, TALIK

BUILD = Path(TALIK).parent
DOCS = ROOT / "docs"
sys.path[:0] = [str(ROOT / "scripts"), str(BUILD / "python")]
from sketches import SKETCHES  # noqa: E402
from tutorials import BLOCK, NOTEBOOK, follow_notebook, follow_page  # noqa: E402


def outputs(text):
    return [content for language, content in BLOCK.findall(text) if language == "text"]


def answers(printed):
    """The outcomes and the decimal numbers, without the summary's indented lines of detail."""
    lines = "\n".join(re.findall(r"^\S.*", printed, re.M))
    return [word if word.isalpha() else float(word)
            for word in re.findall(r"\d+\.\d+|collapse|settlement|warning", lines)]


def follow(text, work):
    followed = follow_page(text.replace("--width 1400", "--width 200"), work.folder, BUILD)
    for image in re.findall(r"\]\(images/(.*?\.png)\)", text):
        assert (work / image).exists(), f"no command of the page draws {image}"
    return outputs(followed)


def assert_same_answers(shown, printed, accuracy):
    assert sum(len(answers(block)) for block in shown) > 5
    for old, new in zip(shown, printed, strict=True):
        assert answers(new) == pytest.approx(answers(old), rel=accuracy), "run make manual"


def test_the_thesis_on_the_command_line_and_in_the_notebook(work, monkeypatch):
    text = (DOCS / "tutorial-thesis.md").read_text()
    assert_same_answers(outputs(text), follow(text, work), accuracy=0.03)

    def texts(notebook):
        return [re.sub(r"^\d+ +", "", "".join(output.get("text") or output["data"]["text/plain"]))
                for cell in notebook["cells"] for output in cell.get("outputs", [])]
    stored = json.loads(NOTEBOOK.read_text())
    fresh = copy.deepcopy(stored)
    monkeypatch.chdir(work.folder)  # where the notebook's sweep finds its points done
    follow_notebook(fresh)
    assert_same_answers(texts(stored), texts(fresh), accuracy=0.01)
    assert json.dumps(fresh).count('"image/png": "iVBOR') == 2


def test_the_softening(work):
    text = (DOCS / "tutorial-softening.md").read_text()
    assert_same_answers(outputs(text), follow(text, work), accuracy=0.01)


def test_the_survey(work):
    text = (DOCS / "tutorial-survey.md").read_text()
    assert_same_answers(outputs(text), follow(text, work), accuracy=0.01)


def test_the_first_summer_of_the_thaw(work):
    """`make manual` runs all ten years, with the proof."""
    text = (DOCS / "tutorial-thaw.md").read_text()
    short = text.replace("duration: 10 years", "duration: 1 year").replace(
        "required_factor: 1.3}", "required_factor: 1.3, dates: deepest-thaw}")
    shown, printed = (blocks[-1].splitlines()[1] for blocks in (outputs(text), follow(short, work)))
    assert list(map(float, printed.split(",")[:2])) == pytest.approx(
        list(map(float, shown.split(",")[:2])), rel=0.03)  # the day and the factor


@pytest.mark.parametrize("name, page", [("section", "case"), ("wall", "frozen-wall"),
                                        ("island", "gravel-island"), ("scour", "ice-scour")])
def test_a_sketch_is_current_and_names_only_keys_of_its_page(name, page):
    drawn = SKETCHES[f"{name}-keys.svg"]().svg()
    text = (DOCS / f"{page}.md").read_text()
    assert drawn == (DOCS / f"images/{name}-keys.svg").read_text(), "run make manual"
    assert f"(images/{name}-keys.svg)" in text
    keys = set(re.findall(r">(\w+)</tspan>", drawn))
    assert len(keys) > 5 and keys <= set(re.findall(r"\w+", " ".join(re.findall(r"`(.+?)`", text))))


def test_every_work_that_is_cited_by_year_is_among_the_references():
    listed = (DOCS / "references.md").read_text()
    files = [ROOT / "README.md", *DOCS.glob("*.md"), *ROOT.glob("materials/*.yaml"),
             *ROOT.glob("src/**/*.[ch]"), *ROOT.glob("examples/**/*.yaml")]
    citing = r"([A-Z][^\W\d]+)(?: et al\.|'s)?\s(?:\((19\d\d|20\d\d)|(19\d\d|20[01]\d)\))"
    cited = {(name, year or bare) for file in files if file.name != "references.md"
             for name, year, bare in re.findall(citing, file.read_text())}
    assert len(cited) > 30
    assert [(name, year) for name, year in sorted(cited)
            if not re.search(f"{name}.*{year}", listed)] == []


def test_the_citation_file_has_this_version():
    cited = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert f'TALIK_VERSION "{cited["version"]}"' in (ROOT / "include/talik.h").read_text()
