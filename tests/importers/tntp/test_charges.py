from fractions import Fraction

import pytest

from tngasp import InputError
from tngasp.importers import tntp

TRIPS = "\nOrigin 1\n3 : 100;"


@pytest.mark.parametrize(
    ("tags", "cost"),
    [
        ("", 2),
        ("<TOLL FACTOR> 0", 2),
        ("<TOLL FACTOR> 0.02", 4),
        ("<toll_factor> 0.002", 3),
        ("<DISTANCE FACTOR> 0.1", Fraction(29, 10)),
        ("<DISTANCE FACTOR> 0.5", 5),
        ("<TOLL FACTOR> 0.002\n<DISTANCE FACTOR> 0.1", Fraction(39, 10)),
    ],
)
def test_a_link_costs_its_time_and_its_weighted_toll_and_length(town, optimum, tags, cost):
    assert optimum(town(tags)) == optimum(town(trips=tags + TRIPS)) == cost
    assert optimum(town(tags, links=False)) == 10 * cost + 10
    assert ("dropped the toll of 1 link" in town(tags).origin) == ("0.0" not in tags)


def test_a_trip_tables_factor_replaces_the_networks(town, optimum):
    assert optimum(town("<TOLL FACTOR> 0.02", trips="<TOLL FACTOR> 0" + TRIPS)) == 2


def test_a_charge_takes_no_time_and_is_neither_crowded_nor_capped(town, optimum):
    game = town("<TOLL FACTOR> 10", rows="1 3 100 1 2 1 1 0 500 1 ;", players=2)
    [edge] = game.edges
    assert (edge.duration, 2 * edge.weight(1), 2 * edge.weight(2)) == (2, 5004, 5006)
    chains = town("<TOLL FACTOR> 10", rows="1 3 100 1 2 1 1 0 500 1 ;", links=False)
    assert optimum(chains) == 50_040 + 10
    assert "warning" not in chains.origin


@pytest.mark.parametrize(("links", "cost"), [(True, 3), (False, 40)])
def test_a_link_of_no_time_keeps_its_charge(town, optimum, links, cost):
    assert optimum(town("<DISTANCE FACTOR> 1", rows="1 3 100 3 0 0 4 0 0 1 ;", links=links)) == cost


def test_a_large_network_keeps_the_cheapest_route(town, optimum, monkeypatch):
    monkeypatch.setattr(tntp, "USUAL_VERTICES", 1)
    assert optimum(town("<TOLL FACTOR> 0.02")) == 4


def test_a_factor_without_its_column_gives_a_warning(town):
    assert "the links have no column toll" in town("<TOLL FACTOR> 1", "", "1 3 100 1 2 0 4 ;").origin


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"tags": "<TOLL FACTOR> high"}, 'x_net.tntp: <TOLL FACTOR> is "high"'),
        ({"tags": "<DISTANCE FACTOR> nan"}, "must be a finite number"),
        ({"tags": "<TOLL FACTOR> 1\n<TOLL FACTOR> 2"}, "line 2: <TOLL FACTOR> is given twice"),
        ({"tags": "<TOLL FACTOR> 1", "rows": "1 3 100 1 2 0 4 0 -5 1 ;"}, 'x_net.tntp: line 4: toll is "-5"'),
        ({"trips": "<TOLL FACTOR> -1" + TRIPS, "players": [(1, 3)]}, "x_trips.tntp: .* must not be negative"),
    ],
)
def test_refusals(town, arguments, message):
    with pytest.raises(InputError, match=message):
        town(**arguments)
