% The makespan: the welfare is the number of ticks until everyone has arrived.
social(1,clock).
