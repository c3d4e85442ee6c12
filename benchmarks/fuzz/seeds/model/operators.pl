:- use_module(library(clpfd)).
type(t, X) :- X in -5..9. /* a range */
var([a, 'B b'], t). state_def([a, 'B b']). init([0, -1]). input([put]). % an input
as :- actions(
  put(X)::(X #> a #/\ #\ a in 1..2 #\/ a #= 0 #=> X #\= 3) => (a := abs(X) - min(a, 1) * -2; skip),
  get::(true #<=> a #=< 4 #\ false) => ((a := a // 2) // (a #>= 1 => 'B b' := a mod 3 [] a := max(a div 2, a rem 3) / 1))
), dood([X:t]:(put(X) ; get) [] put(3) // get).
