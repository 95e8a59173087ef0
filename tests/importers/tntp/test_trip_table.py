import pytest

from tngasp import InputError

# As in the public network of Munich, ids are large, and the network calls every node a zone.
LARGE_IDS = "75674 1000000 100 1 2 0 4 0 0 1 ;\n1000000 2146237932 100 1 3 0 4 0 0 1 ;"
TABLE = "<NUMBER OF ZONES> 2\nOrigin 75674\n2146237932 : 100;"


@pytest.mark.parametrize("zones", [1, 3])
def test_the_number_of_zones_may_differ_where_it_numbers_nothing(town, optimum, zones):
    game = town(f"<NUMBER OF ZONES> {zones}", rows=LARGE_IDS, trips=TABLE)
    assert optimum(game) == 5
    assert f"is for 2 zones, and the network has {zones}; took it" in game.origin
    assert game.origin.count("warning") == 1


def test_every_node_may_be_a_zone(town, optimum):
    assert optimum(town("<NUMBER OF ZONES> 3", trips="<NUMBER OF ZONES> 2\nOrigin 1\n3 : 100;")) == 2


def test_a_table_with_other_zones_and_other_nodes_is_refused(town):
    with pytest.raises(InputError, match="it is for 2 zones, and the network has 3"):
        town("<NUMBER OF ZONES> 3", rows=LARGE_IDS, trips=TABLE + " 8 : 1;")
