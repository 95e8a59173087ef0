from benchmarks import rules


def test_the_capacity_and_the_deadline_bind(capsys, monkeypatch):
    monkeypatch.setattr(rules, "RUNS", 1)
    rules.main([], 20)
    free, shown, *bound = (line.split(" | ")[2] for line in capsys.readouterr().out.splitlines()[2:])
    assert shown == free
    assert [welfare == "none" or int(welfare) >= int(free) for welfare in bound] == [True] * 3
    assert bound[-1] != free
