import pytest

import tngasp
from tngasp.bundled import ASP
from tngasp.rules.encoding import DEFINITIONS, TEMPLATE, copy_to, listing


def test_the_listing_and_the_copy_hold_every_built_in_file(tmp_path):
    copy_to(tmp_path / "new" / "mine")
    built_in = {path.name: path.read_text() for path in ASP.glob("*.*")}
    assert {path.name: path.read_text() for path in (tmp_path / "new" / "mine").iterdir()} == built_in
    assert built_in.keys() == {*DEFINITIONS, TEMPLATE}
    assert all(path.read_text() in listing() for path in ASP.rglob("*.lp"))


def test_a_copy_never_overwrites_an_edit(tmp_path):
    (tmp_path / "welfare.lp").write_text("mine.")
    with pytest.raises(tngasp.InputError, match=r"welfare\.lp: it exists and differs from the built-in file"):
        copy_to(tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine."]


def test_a_copy_that_differs_only_in_layout_is_the_built_in_encoding(figure, tmp_path):
    copy_to(tmp_path)
    text = "% mine\n" + (tmp_path / "costs.lp").read_text().replace(" :- ", "\n  :- ").replace("\n", "\r\n")
    (tmp_path / "costs.lp").write_bytes(text.encode("utf-16"))
    template = (tmp_path / TEMPLATE).read_text()
    (tmp_path / TEMPLATE).write_text(template.replace("{#- ", "{#- Mine. ").replace("% Budgets", "% Caps"))
    (tmp_path / "._costs.lp").write_bytes(b"\0\5\26\7")
    result = tngasp.nash(figure, "best", encoding=tmp_path)
    assert (result.status, result.outcome.welfare, result.notes) == ("proved", 46, ())


@pytest.mark.parametrize(("name", "cause"), [("none", "it is not a folder"), ("", "it holds no .lp file")])
def test_a_folder_without_rules_is_refused(figure, tmp_path, name, cause):
    with pytest.raises(tngasp.InputError, match=f"{cause}.*tngasp rules --copy DIR"):
        tngasp.optimum(figure, encoding=tmp_path / name)
