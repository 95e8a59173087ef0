import pytest

import tngasp

COLUMNS = "init_node term_node capacity length free_flow_time b power speed toll link_type"
# The direct link is quick, long and tolled. The way round takes 4.
LINKS = "1 3 100 9 2 0 4 0 500 1 ;\n1 2 100 1 2 0 4 0 0 1 ;\n2 3 100 1 2 0 4 0 0 1 ;\n"


@pytest.fixture
def town(tmp_path):
    """Imports one player from node 1 to node 3. `tags` and `header` go before the links."""

    def read(tags="", header=f"~ {COLUMNS} ;", rows=LINKS, trips="Origin 1\n3 : 100;", **options):
        (tmp_path / "x_net.tntp").write_text(f"{tags}\n<END OF METADATA>\n{header}\n{rows}")
        (tmp_path / "x_trips.tntp").write_text(trips)
        settings = {"players": 1, "links": True, "tick": 1, "flow": 100} | options
        return tngasp.from_tntp(tmp_path / "x_net.tntp", tmp_path / "x_trips.tntp", **settings)

    return read


@pytest.fixture
def optimum():
    return lambda game: tngasp.optimum(game).outcome.welfare
