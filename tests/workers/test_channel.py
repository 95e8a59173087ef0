import io
from dataclasses import replace

import tngasp
from tngasp.workers.channel import Channel


def test_games_and_unchanged_outcomes_cross_once():
    wire, game = io.BytesIO(), tngasp.generate("figure-2")
    parent, child, outcome = Channel(wire, wire), Channel(wire, wire), tngasp.optimum(game).outcome

    def cross(message, sender=child, receiver=parent):
        start = wire.tell()
        sender.send(message)
        wire.seek(start)
        return receiver.receive(), wire.tell() - start

    copy, whole = cross(game, parent, child)
    assert copy == game and copy is not game
    found = replace(outcome, game=copy)
    (first, new), (second, old) = cross(found), cross(found)
    assert first == outcome and first.game is game and second is first and old < 50 < new < whole

    changed = copy.replace(name="after a toll")
    third, _ = cross(replace(found, game=changed))
    assert cross("only bounds")[0] == "only bounds"
    fourth, size = cross(replace(found, game=changed))
    assert third.game == changed and fourth.game is third.game and size < new + 50
