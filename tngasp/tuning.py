"""Every tuned number of the engine, with what it trades. None of them can make an answer wrong.

Work is counted in about nanoseconds of a compiled build. A *share* is a task's weight in the scheduler, where 1 is
usual. Compiled modules read their numbers when they are imported, so changing one here needs no new build, unless a
whole number becomes a fraction. A small factor where work is counted says how many items an operation handles.
"""

WORK_UNIT = 10**9  # of --work-limit
MILLISECOND = WORK_UNIT // 1000

# What things cost. Measured, so that a unit of work takes about a second
CELL_WORK = 4  # one number, in a compiled loop
STEP_WORK = 55  # looking at one step or option there
STATE_WORK = 220  # setting up one state there
PYTHON_WORK = 500  # handling one item in Python
ITEMS_PER_MOVE = 20  # in checking and costing one move of a route
TURN_WORK = 30_000  # the scheduler's own, for one turn
PROGRAM_WORK = 2 * MILLISECOND  # loading the rules into clingo, and starting a search
CHARACTER_WORK = 300  # rendering and parsing one character of facts
ATOM_WORK = 6_000  # grounding one atom, or reading it
SEARCH_WORK = 500  # for each atom, in each search and each answer set
CONFLICT_WORK = 20_000  # one of clingo's conflicts,
CONFLICT_ATOM_WORK = 5  # and this much more for each atom
ENUMERATION_WORK = 100_000  # asking clingo about one state under a model,
ENUMERATION_ATOM_WORK = 30  # and this much more for each atom
TICK_WORK = 20_000  # one of its joint moves
TICK_LOOKUP_WORK = 5_000  # finding one that is remembered, or a budget after it
TICK_SCAN_WORK = 1_500  # looking over one with all the others of its state
STATE_VISIT_WORK = 10_000  # setting that up
LABEL_WORK = 8_000  # making a label of a search
ARC_WORK = 50_000  # one answer set under a projection
PIVOT_WORK = 5  # one of HiGHS's pivots, for each row and column
HIGHS_LOADING_WORK = 100 * MILLISECOND  # importing it, with NumPy

# Turns
SLICE = 10 * MILLISECOND  # of one turn. Shorter is fairer, and costs more turns
COMPILED_PULSE = 20 * MILLISECOND  # between two looks for Ctrl-C,
INTERPRETED_PULSE = MILLISECOND // 5  # and where the same work takes far longer
SLOW_WHEN_INTERPRETED = 200 * MILLISECOND  # from which such a run says how to get the compiled build
PATIENCE = WORK_UNIT  # the least for which a run goes on once no proof can come
LEAST_SHARE = 0.1  # of a method that has long found nothing
FRUITFUL_SHARE = 2.0  # of a heuristic after a round that found something,
SHARE_DECAY = 0.6  # and what is left of that after each that did not
TRAILING_ROUNDS = 2  # for which such a round counts, if another method has found something since the first
OPENNESS_SHARE = 3.0  # otherwise its least share, as a multiple of how far apart the bounds are
EXACT_SHARE = 3.0  # of branch and bound and of backward induction, where a proof may be near
NEARLY_CLOSED = 0.01  # an equilibrium whose bounds differ by less than this share,
NEARLY_CLOSED_SHARE = 0.25  # gets this much while another question's are FAR_APART
NASH_FOR_PERFECT_SHARE = 0.1  # bounds while the subgames are solved, against the time to the proof
CONFIRMATION_WORK = 100 * MILLISECOND  # is allowed for confirming a question's plays,
CONFIRMATION_STAGE_WORK = 120_000  # with this much more for each stage of each route
CONFIRMATION_PATIENCE = 20  # the work between two confirmations, as a multiple of theirs. Less gives fresher reports
SMALL_PLAYERS = 5  # a game up to this size, and the next, is solved in full even if a threshold is decided sooner
SMALL_CELLS = 2_000  # places times stages
PARALLEL_LAG = 500 * MILLISECOND  # by which the reports from another core are read late, so that they are mostly there
PARALLEL_EPOCH = 200 * MILLISECOND  # between two of them. Longer waits less, and delivers plays later

# Networks and plays
FIRST_HORIZON = 200  # guards that settle by about this date cost less to unfold than to cut
HORIZON_GROWTH = 4  # from one date that is tried as a horizon to the next
LONG_EDGE = 32  # ticks. A longer one is crossed in one stride, which takes a little longer than one step
RESPONSE_CELLS = 1 << 20  # memory for a play's best responses, against working them out again
REMEMBERED_WEIGHTS = 1 << 16  # of one tick on a resource at a load, against working them out again
MEMO_CELLS = 1 << 24  # memory for one memo, against searching again

# The oracle
QUICK_WORK = 200_000  # what minimax gets for a question before a policy is tried
CHECK_WORK = 2 * MILLISECOND  # and after that, at first,
CHECK_WORK_PER_STAGE = 40_000  # with this much more for each stage of a solo route
WORK_GROWTH = 4  # from one try to the next
LOOSE_BOUND = 4  # an upper bound over this multiple of the lower is met from below
GALLOP_PARTS = 16  # each step down from an upper bound also takes this part of the distance
TRIALS = (0, 4, 16, 64, 256, 1024)  # of training for each kind of deviator, by the end of each round
TRAINED_STARTS = 8  # of one errand, which share their bounds. Each multiple of this thins the trials out
SEARCHED_KINDS = 32  # likewise for minimax's first look at the budgets, which gains little in a large crowd
POLICY_WIDTHS = (1, 4, 16)  # the labels for each node. Each round tries one more of these
POLICY_GROUPS = 1 << 21  # in the crowds of all its labels, at some 60 bytes each. Past this, the deviator is left alone
OPEN_LOOP_BATCHES = 32  # in which members take their routes. Twice as many take twice as long, and gain some 3%
OPEN_LOOP_WARMTH = 0.03  # the share of its cost by which a deviator's way still counts as nearly cheapest
OPEN_LOOP_STRETCH = 3  # the first such punishment lasts this many times as long as the cheapest empty way,
OPEN_LOOP_FIRST_STAGES = 100  # or up to this many stages, while the guards still change
OPEN_LOOP_CELLS = 1 << 18  # places and resources, times stages. A longer punishment is too slow to help
WIDE_POLICY = 64  # labels for each node. It is slow, but on some timetables twice as strong as the others
WIDE_POLICY_EFFORT = 2  # the round from which it is tried,
WIDE_POLICY_WORK = CHECK_WORK * WORK_GROWTH**WIDE_POLICY_EFFORT  # on a question that gets this much work
LOWER_BOUND_CELLS = 1 << 23  # memory for the values of punishments, against running them again
BOUNDS_PER_NODE = 32  # closer linear bounds, against the time to read them
LINEAR_BOUND_CELLS = 1 << 24  # memory for the first bounds of all nodes, and again for the trained ones
HARMS_PER_BOUND = 1_500  # past this, a bound ignores where members vanish
GATHERING_STAGES = 60  # the most stages after the last change that get slopes of their own
SAFE_ROUTE_DEPTH = 32  # stages. Deeper is closer, and costs that much more at each state of a long wait
CIRCLING_DEPTH = 40  # from which a punishment is watched for going round in circles
TRIAL_ESCAPE_EVERY = 3  # trials, of which one follows the policy's escape
TRIAL_ESCAPE_WIDTH = 4  # labels for each node, in that policy
TRIAL_ESCAPE_GROUPS = 64  # with more in the crowd, none does: it would take most of the time, and gain some 2%
TRIAL_COOLINGS = 5  # for a mix that is to be kept
TRIAL_LEAST_GAIN = 0.0005  # the share by which a new bound must lower the old
TRIAL_OVERRUN = 10  # stages for which a trial may go on, beyond twice the crowded route and the last change
LONG_TRIAL = 200  # stages. Each multiple of this thins the trials out
QUICK_COOLINGS = 2  # for a mix that serves one visit of minimax
MATRIX_MOVE_COOLINGS = 3  # for the coalition's move
MATRIX_WARMTH = 0.15  # the first temperature, as a share of what the members can change
MATRIX_COOLING = 0.3  # from one temperature to the next
MATRIX_SWEEPS = 5  # over all groups, at each temperature
MATRIX_STEP_LIMIT = 1.0  # temperatures by which a step may take a row under the lowest. More is bolder
MATRIX_TOLERANCE = 0.002  # a gain, or a chance, that is too small to bother with
SUBGAME_INTERVAL_GAIN = 0.02  # the last stage's intervals get another round while one narrows them by this share
VOIDS_COMPARED = 1_000  # subgames with no equilibrium, of which the simplest is shown

# States under a model
ARCS_PER_SPOT = 100  # answer sets from which a player's least costs are read. With more, they leave charges out
SPARE_TERMS = 8  # that are guessed beyond twice those met so far, where the memory must be found by trying states
RULES_PER_STEP = 12  # ground ones, for each player and step of a tick, to estimate a program's size
FEW_JOINT_MOVES = 1_000  # up to which a question about one joint move has all of that state's listed
FREE_CYCLE_TICKS = 30_000  # joint moves that are looked through for a cycle at no cost, where there may be one
MODEL_CHECK_WORK = 20 * MILLISECOND  # what the oracle gets for one play or one prefix, at first

# loop
SMALL_PROGRAM = 300  # moves of named players. With no more, it goes first, until it has checked a candidate,
LOOP_HEAD_START = 50 * MILLISECOND  # or has done this much
LOOP_SHARE = 0.7  # otherwise. Where another exact method suits, that one is mostly quicker
LOOP_DELAY = 100 * MILLISECOND  # what others do before a program is grounded: some ten times what that takes,
PATIENCE_PER_MOVE = MILLISECOND  # with this much more for each move
LARGE_PROGRAM = 40_000  # moves. Past this, memory is at stake, and the loop waits until no other method can go on
WIDER_BUDGETS = 8  # how much larger than a round's the windows of the budgets may be
LOADS_PER_MOVE = 8  # players for whom each move counts once more, in a program's size
FIRST_CONFLICTS = 300  # of one turn, before they double
COST_LEVELS = 256  # amounts by which a player's cost can be bounded. More give closer cuts and a larger program
MODEL_LOOP_SHARE = 0.15  # under a model, where best-first search is mostly far quicker
HORIZON_STEP_PARTS = 3  # there, each next horizon is longer by a tick and by this part of the last

# best-response
MOST_BATCHES = 32  # in which alike players are sent greedily: a better start, against time
LEAST_BATCHES = 4  # with many kinds, each gets this many,
ALL_BATCHES = 128  # and its part of these
DESCENT_ROUNDS = 30  # after which a descent stops, at rest or not

# local-search
LOCAL_SEARCH_DELAY = 400 * MILLISECOND  # most small games are solved by then
LOCAL_SEARCH_PATIENCE = 200 * MILLISECOND  # its share falls once its work is twice that of its last gain, and this
WIDE_KICK_CHANCE = 0.1  # that a kick moves everyone,
WIDE_KICK_FADES = 3  # and the rounds over which its tilt then halves
KICKED_ROUTES = 9  # at most, in any other kick
KICK_ALTRUISM = 1.0  # at most, towards a lower welfare,
KICK_SPITE = 0.5  # and its opposite, towards a higher one
KICK_NOISE = 0.3  # at most
KICK_TOLERANCE = 0.1  # the share of the mean cost by which a kick may make things worse, and still be kept
OFFER_PATIENCE = 4  # the work between two plays that are put to the gate, as a multiple of the gate's

# annealing
LONG_ROUTE = 2_000  # stages. Past this, changing routes at random is too slow to help
MANY_KINDS = 50  # with more, the rolling horizon takes its place
ANNEALING_DELAY = 400 * MILLISECOND  # most small games are solved by then
FIRST_COOLING_WORK = 100 * MILLISECOND  # less gives a first play sooner, and a poorer one
COOLING_GROWTH = 1.33  # from one cooling to the next
ANNEALED_EXTRA_STAGES = 10  # a route may last twice the longest of the first play, and this much more,
ANNEALED_MOST_STAGES = 200  # or, while the guards still change, four times as long and this much more
FIRST_HEAT = 0.15  # at the start of a cooling, as a share of the mean cost
FINAL_HEAT = 0.02  # the share of the heat that is never lost
REHEATED_FROM = 0.4  # where in the schedule a cooling from an accepted play starts
FIRST_PENALTY = 2.0  # for each unit that is overpaid, at the start of the schedule,
LAST_PENALTY = 30.0  # and what its end adds
ANNEALED_BATCH = 0.15  # the share of all players who change at once at the start of a cooling
BATCHES_UNTIL = 0.8  # where in the schedule that has fallen to one
MEND_CHANCE = 0.3  # that a change is to a route that seems overpaid,
MEND_SELFISH_CHANCE = 0.33  # and that this then takes the tempting departure
FORK_LATE_CHANCE = 0.33  # that a fork may come after the arrival
FORK_SELFISH_CHANCE = 0.17  # that it goes on by the cheapest way
MOST_REPAIRS = 12  # after one cooling
FEW_REFUTED = 4  # plays in those repairs. With fewer, the guesses were too timid
REPAIR_PARTS = 8  # a repair gets this part of a cooling's work,
REPAIR_FROM = 0.85  # on this stretch of the schedule
REPAIR_TO = 1.2  # past the end, so the penalty is higher than in any cooling
REPAIR_FURTHER = 0.1  # by which that stretch moves on after each repair in which no play seemed stable
MOST_FAILURES = 10  # threats, after which a check is not worth going on with
POLICY_ONLY_CROWD = 12  # players. With more, a threat counts only if a policy holds it
FIRST_TRUST = 0.8  # the share of the way to its upper bound at which LowVal is guessed to lie
TRUST_STEP = 0.04  # by which that changes after a cooling,
LEAST_TRUST = 0.1  # and its least
CORRECTION_MARGIN = 0.012  # by which a corrected share is under what was reached

# rolling-horizon
FEW_KINDS = 15  # with no more, annealing finds dearer plays, and branch and bound may end
ROLLING_DELAY = 600 * MILLISECOND  # after annealing's first coolings
FIRST_SWEEP_SHARE = 16.0  # among MANY_KINDS, where nothing else finds a dear play, and the first sweep is long
THREAT_CELLS = 1 << 23  # errands times places times stages. Past this, memory is at stake, and few would be measured
SWEEP_WORK_PER_KIND = 15 * MILLISECOND  # of the first cooling. Less gives a first play sooner, and a poorer one
FIRST_SWEEP_WORK = 1_500 * MILLISECOND  # the most that this comes to
SWEEP_GROWTH = 1.5  # from one cooling to the next
SWEEP_HEATS = 8  # steps in a cooling
SWEEP_HEAT = 0.5  # at its start, as a share of the mean cost,
MENDING_HEAT = 0.005  # and after its end
SWEEP_FIRST_PENALTY = 2.0  # for each unit that is overpaid, at its start,
SWEEP_LAST_PENALTY = 10.0  # and from its end on
LOOK_SHARE = 0.7  # the work on measuring threats, for each unit on changing routes
THREAT_TRUST = 0.95  # the share of a threat's excess that is counted on until it is exact. Less fails less often
TRUST_DECAY = 0.97  # what is left of that after each thaw
MOST_THAWS = 30  # after which a sweep is given up
FREEZING_TRIES = 5  # for one stage, before it is frozen as it is
MENDING_WORK = 3 * MILLISECOND  # of one round, after which the weights grow
MENDING_LOOK_AHEAD = 4  # stages after the frozen ones, at which a mended route has its unknown threats measured
MENDING_PATIENCE = 30  # rounds without a gain, before a thaw,
QUICK_MENDING_PATIENCE = 3  # and before a stage is tried again
WEIGHT_GROWTH_PARTS = 3  # each round adds 1 and this part to the weight of a kind that is overpaid,
MOST_WEIGHT = 1_000  # up to this. Times COST and the players, it must fit 64 bits
REROUTE_MEND_CHANCE = 0.4  # that a change is for a route that is overpaid,
MENDING_MEND_CHANCE = 0.95  # and the same after the cooling
REROUTE_SELFISH_CHANCE = 0.3  # that such a change takes the cheapest way,
REROUTE_MEEK_CHANCE = 0.4  # or else the way that adds least to the welfare
REROUTE_WHOLE_CHANCE = 0.5  # that a change starts at the first stage which is not frozen
REROUTE_BATCH_CHANCE = 0.3  # that it may move more than one player
DETOUR_NOISE = 1.0  # at most: the share by which a slot is worth more
DETOUR_THRIFT = 3.0  # at most: what a unit of budget is worth

# lowval-bound
FIRST_BUDGETS_SHARE = 4.0  # until the first look at each budget, which gains most
TRAINING_DELAY = 200 * MILLISECOND  # where the budgets bound nothing by themselves
TRAINING_PATIENCE = 10  # a round cannot take turns, so it waits until all work is this many times that of the training

# blind-bound
BLIND_BOUND_DELAY = 100 * MILLISECOND  # most small games are solved by then
BLIND_BOUND_ROUNDS = 1_500  # by which the pace is too slow to gain more
SWITCH_EXTRA_STAGES = 5  # a switch may last half as long again as the first play, and this much more
SWITCH_PARTS = 1 << 14  # into which a player is split, where 64 bits allow it,
FEWEST_SWITCH_PARTS = 8  # and the fewest that are worth a try
PACE_ROUNDS = 20  # after which the pace has halved. More is quicker where loads are small, and unsteady elsewhere
MULTIPLIER_PACE = 0.05  # rises by which a multiplier moves for each player too many
SWITCH_PACE = 0.3  # the share of a player that leaves a way which costs twice the cheapest,
MOST_SWITCH_STEP = 0.2  # and the most that leaves any
RELAXED_PLAY_MEMORY = 0.1  # the weight of a round in the averages that the mixes respond to
LEAST_TAKEN = 0.002  # a way that nobody switches to is forgotten under this weight in those
FIRST_WELFARE_SHARE = 0.5  # 1/mu at the start,
LEAST_WELFARE_SHARE = 0.1  # and how near it may come to 0 or 1
WELFARE_SHARE_PACE = 0.1  # by which it moves if the bound is all slack,
MOST_WELFARE_SHARE_STEP = 0.01  # and its greatest step

# column-generation
COLUMN_GENERATION_SHARE = 8.0  # the exact methods for a least welfare are weak until it has ended
HIGHS_DELAY = 45 * MILLISECOND  # a small game is solved in less time than HiGHS takes to load
HIGHS_DELAY_PER_STAGE = 100_000  # a long route makes a large program
SIMPLEX_SLICE = 500 * MILLISECOND  # of one call of HiGHS. Shorter is fairer, and starts it anew more often
LEAST_COLUMN_GAIN = 1e-4  # under this, a route is only cheaper by HiGHS's rounding
COARSENING_LOSS = 0.05  # of the bound, that smaller multipliers may cost
DIVING_STEPS = 400  # moves that a dive makes whole, before the rest are rounded
LEAST_SAVING = 0.01  # by a mix of loads, for which the plays are split. Where none saves, splits gain next to nothing
MOST_PARTS = 20_000  # that are open at once, for memory's sake
SPLITTING_SHARE = 1.0  # of the method from then on

# branch-and-bound
LONG_PASS = WORK_UNIT  # a longer one is a sign that no proof is near
LONG_PASS_SHARE = 0.5  # in a long pass for a least welfare, whose bounds are close anyway
HOPELESS_SHARE = 0.2  # among MANY_KINDS, and in any of the next four cases:
FAR_APART = 0.2  # a long pass with bounds that differ by this share,
LEAST_NARROWING = 0.01  # as much work in all, if its bounds have closed less than this share of such a distance,
FRUITLESS_PASSES = 10  # this many passes with no better bound,
WITHOUT_MULTIPLIERS = 15 * MILLISECOND  # or this much work on a least welfare before the multipliers have come,
WITHOUT_MULTIPLIERS_PER_STAGE = 300_000  # with this much more for each stage of a solo route
QUICK_PASS = 10 * MILLISECOND  # the next pass aims twice as far after one that took under this,
PASS_GROWTH_DOWN = 2  # plus this multiple of the one before, for the worst equilibrium,
PASS_GROWTH_UP = 12  # or this one for a least welfare
FEW_POSITIONS = 25  # as a logarithm. With more, it is hopeless for the optimum, and needs multipliers otherwise
THREAT_WORK_PARTS = 20  # one question to minimax about a whole play gets this part of all the work so far
FIRST_REVIEW_WORK = MILLISECOND  # in following a joint move, before minimax judges it. About what that takes at least
REVIEW_RATIO = 8  # the most work on reviews, for each unit on the rest of the search
REVIEW_GROWTH = 2  # of the work in following a joint move, from one review to the next
THREAT_STEPPING = 4  # each next question lowers the budget by this part of what is open
LEAF_WORK_FACTOR = 10  # a whole play gets this many times as much

# penalty
PENALTIES = (4, 64, 1024, 16384)  # as multiples of the dearest player's cost
MOSTLY_PENALTIES = 0.8  # a bound of which this share is over the true welfare sends it on to the next
NEAR_DEADLINE = 8  # times the last arrival. A later deadline is left out, since the game would be unfolded up to it
MOST_PROBES = 500_000  # atoms that are tried at once, to find what the rules ban
PROBES_PER_ROUND = 64  # parts into which each round cuts the range of a deadline or a cap

# design
WITNESSES = 8  # bad equilibria of other variants that are tried in each. One that stands often rules it out
FIRST_VARIANT_TURN = 100 * MILLISECOND  # of --all under a limit. It is enough for first bounds on a large game
FIRST_ROUND_SHARE = 0.5  # of the limit, which the first turns of all variants may take together
VARIANT_TURN_GROWTH = 4  # each turn starts afresh, so faster growth wastes less, and is less fair
