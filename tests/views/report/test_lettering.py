import random

import pytest

from tngasp.views.report.lettering import short_names, text_width


def test_names_that_begin_with_their_town_keep_their_streets():
    streets = ["Ahornstraße", "Birkenstraße", "Lindenstraße", "Ulmenstraße"]
    names = [f"Oberwaldhausen (Tal), {street}" for street in streets]
    short = short_names([*names, "Oberau"], 160, 11)
    assert [short[name].split("…")[1] for name in names] == streets
    assert all(short[name].startswith("Oberwald") for name in names) and short["Oberau"] == "Oberau"


@pytest.mark.parametrize("seed", range(30))
def test_short_names_fit_and_differ(seed):
    dice = random.Random(seed)
    words = ["Grand Central ", "North ", "x" * 40, "東京駅八重洲口", "1", "2", " #1", "…", "\n", ", "]
    names = {"".join(dice.choices(words, k=dice.randint(1, 7))) for _ in range(60)}
    short = short_names(names, 120, 11)
    assert len(set(short.values())) == len(names)
    assert all(text_width(text, 11) <= 120 for text in short.values())
