% Redundant: a player's budget again, counted from its solo cost, so that a dear move fails as soon as it is made.

#defined delay/6. #defined budget/3. #defined level/3. #defined within/2. #defined pays/5.

:- budget(P,Solo,Budget),
   Budget-Solo < #sum { D,move(U,E,V),T : move(P,U,E,V,T), delay(P,U,E,V,T,D);
                        N,R,K,T         : pays(P,N,R,K,T), K > 1;
                        Above-C,C       : within(P,C), level(P,C,Above) }.
