% Weighted players: a truck adds as much load as several cars.
#const truck = 3.

size(P,truck) :- class(P,"truck").
