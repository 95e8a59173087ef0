"""`tngasp rules`, `tngasp models` and `tngasp design`."""

from functools import partial
from typing import Annotated

import typer

from tngasp.cli.asking import Asking, query
from tngasp.cli.common import Blind, Gap, Perfect, example, say
from tngasp.errors import InputError


def register(app: typer.Typer) -> None:
    app.command(epilog=example("tngasp rules --copy mine", "tngasp optimum roads.toml --encoding mine"))(rules)
    app.command(epilog=example("tngasp models queue --copy .", "tngasp solve queue.toml --model queue.lp"))(models)
    query(app, "tngasp design instances/braess.toml --rules instances/rules/close-one-edge.lp --minimize worst")(design)


def rules(
    copy: Annotated[str | None, typer.Option(metavar="DIR", help="Write an editable copy, for --encoding.")] = None,
    reference: Annotated[bool, typer.Option("--reference", help="Print only the predicates' documentation.")] = False,
) -> None:
    """Print the built-in rules: the definition of the game in ASP."""
    from tngasp.files.text import label, write_file
    from tngasp.rules import encoding
    from tngasp.views.predicates import predicate_reference

    if copy is None:
        write_file("-", predicate_reference() if reference else encoding.listing())
    elif reference:
        raise InputError("--copy and --reference exclude each other. Give one of them.")
    else:
        encoding.copy_to(copy)
        say(f"The rules are in {label(copy)}. Edit them, and give that folder to any query with --encoding.")


def models(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="The model to print, or to copy.")] = None,
    copy: Annotated[str | None, typer.Option(metavar="DIR", help="Write NAME.lp, and its game NAME.toml.")] = None,
) -> None:
    """List the gallery of models, or print or copy one.

    A model is a few rules that change how a tick is played. Give one to any query with --model.
    """
    from tngasp.files.text import label, write_file
    from tngasp.generators import gallery
    from tngasp.views.gallery import gallery_text

    if name is None and copy is not None:
        raise InputError("--copy needs the name of a model. `tngasp models` lists them.")
    if name is None:
        print(gallery_text(map(gallery.entry, gallery.names())))
    elif copy is None:
        write_file("-", gallery.entry(name).model)
    else:
        model, game = map(label, gallery.copy_to(name, copy))
        say(f"Wrote {model} and {game}. Try: tngasp solve {game} --model {model}")


def design(
    asking: Asking,
    minimize: Annotated[
        str, typer.Option(metavar="optimum|best|worst|anarchy", help="The value to make least.")
    ] = "worst",
    output: Annotated[
        str | None, typer.Option("--output", "-o", metavar="FILE", help="Save the winning game; - prints only that.")
    ] = None,
    gap: Gap = None,
    perfect: Perfect = False,
    blind: Blind = False,
    every: Annotated[
        bool, typer.Option("--all", help="Solve every variant, and list them from best to worst.")
    ] = False,
) -> None:
    """Find the best variant of a game, or list them all.

    Each answer set of your rules' choices over closed, barred, toll and toll_once is a variant. Fewer changes win
    ties. The status is 1 if no variant has a value.
    """
    from tngasp import queries
    from tngasp.files.games import save
    from tngasp.views.design import design_text

    if output is not None:
        asking.require_output(output)
    concept = queries.concept_of(perfect, blind)
    asking.stop_at(gap)
    result = asking.ask(queries.design, queries.blank_design(every), minimize, perfect, blind, every)
    if output is not None and result.game:
        asking.try_saving(partial(save, result.game, output))
    elif output is not None:
        say("No game was saved.")
    text = None if output == "-" else lambda game, found: design_text(game, found, minimize, concept)
    asking.answer(result, text, yes=result.value is not None)
