% For `tngasp design`: toll `road` for one tick, at a date up to `last`. Ties go to the smallest, then the earliest.
#const road = "s1".
#const last = 6.
#const highest = 4.

{ peak(0..last,1..highest) } 1.
toll(road,T,Amount) :- peak(T,Amount).

#minimize { Amount@1 : peak(_,Amount); T : peak(T,_) }.
#show peak/2.
