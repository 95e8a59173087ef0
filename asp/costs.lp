% What players pay. weight(R,K,W) says that a tick on R costs W at load K. All amounts are in units of 1/scale.

#defined weight/3. #defined toll/3. #defined due/4.

% What the K-th player on a resource adds to its weight.
rise(R,1,W)   :- weight(R,1,W), W != 0.
rise(R,K,W-B) :- weight(R,K,W), weight(R,K-1,B), W != B.

%*! pays(P,N,R,K,T)

Player P pays N for its use of R from date T, because the load there is at least K. For a toll or a penalty,
K is 0. A player's cost is the sum of its N.
*%
pays(P,W*(Next-T),R,1,T) :- charged(P,R,T), tick(T,Next), rise(R,1,W).
pays(P,W*(Next-T),R,K,T) :- charged(P,R,T), tick(T,Next), rise(R,K,W), load(R,K,T), K > 1.

pays(P,N,R,0,T) :- toll(R,T,N), charged(P,R,S), tick(S,Next), S <= T, T < Next.

pays(P,Early*(Due-T),(),0,T) :- due(P,Due,Early,_), arrives(P,T), 0 < T, T < Due.
pays(P,Late*(T-Due),(),0,T)  :- due(P,Due,_,Late), arrives(P,T), T > Due.
