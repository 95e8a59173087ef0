"""Messages between two processes, kept small however large the game."""

import io
import pickle
from typing import IO, Any


class Channel:
    """The messages of one job. A game crosses once, and an outcome only if the message before did not have it."""

    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes]) -> None:
        self._incoming, self._outgoing = incoming, outgoing
        self._held: list[object] = []  # the same at both ends

    def send(self, message: object) -> None:
        from tngasp.model.game import Game
        from tngasp.model.play import Outcome
        from tngasp.workers.subclasses import as_base_class

        places = {id(each): place for place, each in enumerate(self._held)}
        kept: dict[int, object] = {id(each): each for each in self._held if isinstance(each, Game)}

        class Pickler(pickle.Pickler):
            def persistent_id(self, value: object) -> int | None:
                if isinstance(value, (Game, Outcome)):
                    kept[id(value)] = value
                return places.get(id(value))

            def reducer_override(self, value: object) -> Any:
                return as_base_class(value)

        pickler = Pickler(data := io.BytesIO())
        pickler.dump(message)
        pickler.dump(held := list(kept.values()))
        self._held = held
        self._outgoing.write(data.getbuffer())
        self._outgoing.flush()

    def receive(self) -> Any:
        class Unpickler(pickle.Unpickler):
            persistent_load = self._held.__getitem__

        unpickler = Unpickler(self._incoming)
        message, self._held = unpickler.load(), unpickler.load()
        return message
