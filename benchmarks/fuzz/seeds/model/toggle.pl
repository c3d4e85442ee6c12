type(b,X):-X in 0..1. var([x],b). state_def([x]). init([0]).
as:-actions(t::(x#<1)=>(x:=1-x)),dood(t).
