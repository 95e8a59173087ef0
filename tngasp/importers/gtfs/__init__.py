"""GTFS feeds: tables, then service days, stations, runs and transfers, then a window's timetable, then the game."""
