"""A game from a GTFS feed."""

import datetime
import os

from tngasp.errors import InputError, counted, located, quoted
from tngasp.files.text import PathLike, label
from tngasp.importers.gtfs import cells, windows
from tngasp.importers.gtfs.blocks import continuations
from tngasp.importers.gtfs.flaws import Flaws
from tngasp.importers.gtfs.journeys import Homeward, Outward, busy_trips, by_start
from tngasp.importers.gtfs.network import Network
from tngasp.importers.gtfs.pathways import SPEED, Pathways
from tngasp.importers.gtfs.places import Place
from tngasp.importers.gtfs.riders import Riders, named_riders
from tngasp.importers.gtfs.runs import read_runs
from tngasp.importers.gtfs.stations import Stations
from tngasp.importers.gtfs.tables import open_feed
from tngasp.importers.gtfs.timetable import Service, Timetable
from tngasp.importers.gtfs.transfer_rows import TransferRows
from tngasp.importers.gtfs.transfers import Transfers
from tngasp.importers.gtfs.trips import FeedTrips
from tngasp.importers.gtfs.walks import Walks
from tngasp.importers.gtfs.windows import Trips
from tngasp.importers.origin import Origin, file_name
from tngasp.importers.starts import note_delays
from tngasp.importers.ticks import positive
from tngasp.importers.trips import Players, Request, requested, share, usual_trips
from tngasp.model.fields import spelled
from tngasp.model.game import Edge, Game, Trip
from tngasp.model.guard import Guard
from tngasp.model.weight import Weight

CROWDING = "x + 1"
WALK = 200
MOST_TRIPS = 6
USUAL_HOPS = 5000


def from_gtfs(
    path: PathLike,
    players: Players,
    *,
    date: str | datetime.date | None = None,
    window: str | None = None,
    tick: float | None = None,
    crowding: object = None,
    keep_all: bool = False,
    on_arrival: str = "leave",
    walk: float = WALK,
) -> Game:
    """The game of a feed, zipped or in a folder. `players` is a number, a list of trips, or a demand table's path.

    `date` is the service day, `window` is like "07:00-09:00", `tick` is in minutes, `crowding` weighs a ride, and
    `walk` is the longest walk between stops, in metres.
    """
    origin, flaws = Origin(f"Imported from the GTFS feed {file_name(path)}."), Flaws()
    request = requested(players, origin)
    weight, day, span, step = _crowding(crowding, request.size), _day(date), _window(window), _tick(tick)
    walk = 0 if walk == 0 else positive("the walk", walk)
    with located(label(path)):
        service, named = _read(path, request, day, walk, flaws, origin)
        timetable, trips = _timetable(service, span, step, named, request.size, flaws, origin)
        _note_starts(timetable, trips, request, origin)
        origin.note(f"a tick costs {weight} in a vehicle with x riders, and {weight(1)} in a station or on foot")
        timetable = timetable if keep_all else _nearest(timetable, trips, origin)
        network = Network(timetable, trips, keep_all, origin)
    _note_walks(network, walk, origin)
    game = _game(timetable, network, trips, weight, on_arrival, _name(path, timetable, request.size), origin)
    request.require_reachable(game)
    return game


def _crowding(crowding: object, players: int) -> Weight:
    with located("the crowding cost"):
        weight = Weight.parse(CROWDING if crowding is None else crowding)
        weight.check(players)
    return weight


def _day(date: str | datetime.date | None) -> int | None:
    with located("the date"):
        if date is None:
            return None
        return date.toordinal() if isinstance(date, datetime.date) else cells.day(spelled(date))


def _window(window: str | None) -> windows.Window | None:
    return None if window is None else windows.parse_window(window)


def _tick(minutes: float | None) -> int | None:
    """A tick in seconds."""
    return None if minutes is None else max(1, round(60 * positive("the tick", minutes)))


def _read(
    path: PathLike, request: Request, day: int | None, walk: float, flaws: Flaws, origin: Origin
) -> tuple[Service, Trips]:
    """The service around a day, and the trips that the user has named."""
    with open_feed(path) as feed:
        stations = Stations(feed, flaws, origin)
        named = named_riders(request, stations, origin)
        feed_trips = FeedTrips(feed, flaws)
        day, runs = read_runs(feed, stations, feed_trips, day, flaws, origin)
        walks = Walks(stations, Pathways(feed, stations, flaws, origin), walk)
        transfers = Transfers(TransferRows(feed, stations, feed_trips, flaws, origin), walks)
        feed.note(origin)
    return Service(day, feed_trips.zones, runs, transfers, continuations(runs, transfers)), named


def _name(path: PathLike, timetable: Timetable, players: int) -> str:
    when = f"{cells.day_text(timetable.service.day)} from {cells.clock(timetable.start)}"
    return f"{os.path.splitext(file_name(path))[0]}, {when}, {counted(players, 'player')}"


def _game(
    timetable: Timetable, network: Network, trips: Trips, weight: Weight, on_arrival: str, name: str, origin: Origin
) -> Game:
    return Game(
        # A station costs what an empty vehicle does, so that nobody rides about to save on waiting.
        dict.fromkeys(network.vertices, weight(1)) | dict.fromkeys(network.rides.values(), weight),
        [Edge(tail, head, Guard(((date, date),))) for tail, head, date in network.moves],
        [Trip(*network.ends(trip), trip.players, timetable.start_date(trip.start)) for trip in trips],
        on_arrival,
        name,
        str(origin),
        clock=(_eve(timetable), timetable.tick),
        positions=network.positions,
        legs=network.legs,
    )


def _note_starts(timetable: Timetable, trips: Trips, request: Request, origin: Origin) -> None:
    times = [timetable.start if trip.start is None else trip.start for trip in trips]
    delays = [timetable.start + timetable.start_date(time) * timetable.tick - time for time in times]
    note_delays(request, [delay / 60 for delay in delays], " min", origin)


def _note_walks(network: Network, walk: float, origin: Origin) -> None:
    if walk and any(leg["name"] == "walk" for leg in network.legs.values()):
        origin.note(f"riders may walk up to {walk:g} m between stops, at {SPEED} m/s")


def _eve(timetable: Timetable) -> int:
    """The time of date 0, a tick before the window. Before midnight, that is a time of the day before."""
    time = timetable.start - timetable.tick
    return time if time >= 0 else time % cells.DAY


def _timetable(
    service: Service,
    span: windows.Window | None,
    tick: int | None,
    trips: Trips,
    players: int,
    flaws: Flaws,
    origin: Origin,
) -> tuple[Timetable, Trips]:
    """The window's timetable and the trips, which are chosen here if there are none."""
    ends = {station for trip in trips for station in trip.source.stations | trip.target.stations}
    try:
        timetable = windows.choose(service, span, tick, trips)
    except InputError:
        flaws.refuse(*span or (0, cells.DAY), ends)  # what a flaw left out may be the true cause
        raise
    served = {station for hop in timetable.hops for station in (hop.tail, hop.head)}
    flaws.judge(timetable.start, timetable.end, ends | served, origin)
    start = cells.clock(timetable.start)
    origin.note(f"window: {start}-{cells.clock(timetable.end)}; the rest of the day is dropped")
    service.zones.note(service.day, timetable.start, timetable.end, origin)
    trips = trips or _usual_trips(timetable, players, origin)
    timetable = windows.keep_connections(timetable, trips, tick is not None, origin)
    origin.note(f"rounded times down to ticks of {timetable.tick / 60:g} min; date 1 begins at {start}")
    return timetable, trips


def _usual_trips(timetable: Timetable, players: int, origin: Origin) -> Trips:
    names = timetable.service.transfers.stations.names
    pairs = busy_trips(timetable, usual_trips(players, MOST_TRIPS))
    places = {station: Place(names[station], frozenset([station])) for pair in pairs for station in pair}
    origin.note(
        f"trips: to {quoted(names[pairs[0][1]])}, from {counted(len(pairs), 'station')} with many long rides to it"
    )
    return [Riders(*trip) for trip in share(players, [(places[source], places[target]) for source, target in pairs])]


def _nearest(timetable: Timetable, trips: Trips, origin: Origin) -> Timetable:
    """All hops of a small timetable. Of a large one, those on the routes that arrive soonest."""
    if len(timetable.hops) <= USUAL_HOPS:
        return timetable
    scans = []
    for (sources, date), group in by_start(timetable, trips).items():
        outward = Outward(timetable, sources, date)
        scans += [(outward, ends) for ends in {trip.target.stations for trip in group}]
    slack = timetable.last
    while True:
        kept = {hop for scan, ends in scans for hop in Homeward(scan, ends, scan.arrival(ends) + slack).hops}
        if len(kept) <= USUAL_HOPS or slack < 4:
            break
        slack = slack * 2 // 3
    late = f" that ends within {slack} ticks of its trip's earliest arrival" if slack < timetable.last else " of a trip"
    dropped = len(timetable.hops) - len(kept)
    origin.count(dropped, "hop", f"dropped {{}} between stops on no route{late} (--keep-all keeps them)")
    return timetable.keeping(kept)
