"""The manual keeps up with the product."""

import re
from pathlib import Path

import pytest

import siting
from siting.schema import metrics
from siting.schema.fields import Model

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MANUAL = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)


def models(base=Model):
    return [model for child in base.__subclasses__() for model in (child, *models(child))]


def test_every_key_metric_and_public_name_is_documented():
    siting.load_scenario  # noqa: B018 (imports every model)
    names = {key for model in models() for key in model.model_fields} | {*metrics.BUILT_IN, *metrics.HOURS}
    names |= set(siting.__all__) - {"__version__"}
    assert names - set(re.findall(r"\w+", MANUAL)) == set()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_smallest_scenario_runs(write):
    text = re.search(
        r"```yaml\n(.*?)```", (ROOT / "docs/scenario.md").read_text(encoding="utf-8"), re.DOTALL
    )[1]
    assert siting.rank(write(text)).ranking.site.tolist() == ["Borujerd"]
