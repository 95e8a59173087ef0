"""The importers' own limits. docs/reference/limits.md lists them."""

FEED_BYTES = 2**30
PACKING_RATIO = 200  # real tables shrink about tenfold, and runs of one byte a thousandfold
FOLDER_DEPTH = 8
LINE_LENGTH = 100_000
TABLE_ROWS = 3_000_000
STOP_TIMES = 20_000_000
HOPS = 3_000_000
VERTICES = 500_000
EDGES = 1_000_000
WEIGHT_ENTRIES = 5_000_000
