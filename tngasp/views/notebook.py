"""Games and outcomes as pictures in a notebook: HTML and SVG, with no script."""

from tngasp.model.game import Game
from tngasp.model.play import Outcome
from tngasp.views.report.drawing import drawn
from tngasp.views.report.scene import Scene
from tngasp.views.report.templates import render
from tngasp.views.report.timeline import timeline
from tngasp.views.results import bare_name
from tngasp.views.stretches import Stretches


def game_html(game: Game) -> str:
    """The network, as a map if it has positions, and the trips."""
    scene, name = Scene(Stretches(game), []), bare_name(game.name, game.size)
    drawing = None if scene.map else drawn(game)
    return render("notebook.html.j2", game=game, name=name, outcome=None, scene=scene, drawing=drawing)


def outcome_html(outcome: Outcome) -> str:
    """The play on a map or a chart, or else its edges in the network, or alone if that is large. Then its timeline."""
    game, stretches = outcome.game, Stretches(outcome.game)
    table = timeline(outcome, stretches)
    scene, drawing = Scene(stretches, [table]), None
    if not (scene.map or scene.chart):
        drawing = drawn(game)
        if drawing is None or drawing.height > 600:
            drawing = drawn(game, only=table.edges)
    return render("notebook.html.j2", game=game, outcome=outcome, scene=scene, drawing=drawing, table=table)
