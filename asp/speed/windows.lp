% The plays that a search considers, in place of horizon.lp. The facts leave out only steps that no answer can use.

#defined window/5. #defined roaming/5. #defined layout/2. #defined room/3.

%*! window(P,U,E,V,T)

The search considers this step for player P before its arrival. After it, roaming(L,U,E,V,T) does the same for the
players with layout(P,L).
*%
option(P,U,E,V,T) :- window(P,U,E,V,T), step(U,E,V,T).
drift(P,U,E,V,T)  :- roaming(L,U,E,V,T), step(U,E,V,T), layout(P,L).

#show at/3. #show rides/3.
