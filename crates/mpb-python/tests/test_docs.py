import doctest
import pathlib
import re
import subprocess
import sys

import pytest

import mpb

ROOT = pathlib.Path(__file__).parents[3]
PAGES = [
    it for it in [ROOT / "README.md", *ROOT.glob("docs/*.md")] if "```python" in it.read_text()
]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_python_of_each_page_runs(page):
    code = "\n".join(re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL))
    printed = subprocess.check_output([sys.executable, "-c", code], text=True)
    for block in re.findall(r"```text\n(.*?)```", page.read_text(), re.DOTALL):
        for line in block.splitlines():
            assert " ".join(line.split()) in " ".join(printed.split())


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_every_link_of_the_manual_leads_somewhere():
    links = [
        (page, file, anchor)
        for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
        for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text())
    ]
    assert links
    for page, file, anchor in links:
        target = page.parent / file if file else page
        assert target.exists(), f"{page.name}: {file}"
        assert not anchor or anchor in anchors(target), f"{page.name}: {file}#{anchor}"


def test_the_tour_of_the_package_is_true():
    failed, attempted = doctest.testmod(mpb)
    assert attempted > 0 == failed


def test_the_stubs_match_the_compiled_module():
    subprocess.run([sys.executable, "-m", "mypy.stubtest", "mpb._mpb"], check=True)
