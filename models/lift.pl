% The controller of one lift in a tower of 30 floors, under collective control: the car keeps its
% direction while anyone waits ahead, and stops for those who want to go its way.
%
% phase:  0 requests to survey   1 deciding   2 travelling   3 door open   4 parked
% rising: 1 if the arrow shows up, 0 if down
% dwell:  seconds until the door tries to close
% fire:   1 while the fire recall holds the car for the brigade
% above, below, here: where the last survey found requests
% carN, upN, downN:   the buttons for floor N in the car and on its landing, 1 while lit

type(phase_id, X) :- X in 0..4.
type(storey, X) :- X in 0..29.
type(flag, X) :- X in 0..1.
type(seconds, X) :- X in 0..5.
type(kilograms, X) :- X in 0..1500.

var([phase], phase_id).
var([floor], storey).
var([dwell], seconds).
var([load], kilograms).
var([rising, above, below, here, fire], flag).
var([
  car0, up0, car1, up1, down1, car2, up2, down2, car3, up3, down3, car4, up4, down4, car5, up5,
  down5, car6, up6, down6, car7, up7, down7, car8, up8, down8, car9, up9, down9, car10, up10,
  down10, car11, up11, down11, car12, up12, down12, car13, up13, down13, car14, up14, down14, car15,
  up15, down15, car16, up16, down16, car17, up17, down17, car18, up18, down18, car19, up19, down19,
  car20, up20, down20, car21, up21, down21, car22, up22, down22, car23, up23, down23, car24, up24,
  down24, car25, up25, down25, car26, up26, down26, car27, up27, down27, car28, up28, down28, car29,
  down29
], flag).

state_def([
  phase, floor, dwell, load, rising, above, below, here, fire,
  car0, up0, car1, up1, down1, car2, up2, down2, car3, up3, down3, car4, up4, down4, car5, up5,
  down5, car6, up6, down6, car7, up7, down7, car8, up8, down8, car9, up9, down9, car10, up10,
  down10, car11, up11, down11, car12, up12, down12, car13, up13, down13, car14, up14, down14, car15,
  up15, down15, car16, up16, down16, car17, up17, down17, car18, up18, down18, car19, up19, down19,
  car20, up20, down20, car21, up21, down21, car22, up22, down22, car23, up23, down23, car24, up24,
  down24, car25, up25, down25, car26, up26, down26, car27, up27, down27, car28, up28, down28, car29,
  down29
]).

% Parked and empty on the ground floor, with no button lit.
init([
  4, 0, 0, 0, 1, 0, 0, 0, 0,
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0
]).

input([select, deselect, call_up, call_down, floor_sensor, second, light_barrier, weigh,
       fire_alarm, fire_reset]).

as :-
  actions(
    % Buttons. A new request wakes a parked car.
    select(F)::(phase #>= 2 #/\ fire #= 0) => ((
         ((F #= 0 #/\ car0 #= 0) => (car0 := 1))
      [] ((F #= 1 #/\ car1 #= 0) => (car1 := 1))
      [] ((F #= 2 #/\ car2 #= 0) => (car2 := 1))
      [] ((F #= 3 #/\ car3 #= 0) => (car3 := 1))
      [] ((F #= 4 #/\ car4 #= 0) => (car4 := 1))
      [] ((F #= 5 #/\ car5 #= 0) => (car5 := 1))
      [] ((F #= 6 #/\ car6 #= 0) => (car6 := 1))
      [] ((F #= 7 #/\ car7 #= 0) => (car7 := 1))
      [] ((F #= 8 #/\ car8 #= 0) => (car8 := 1))
      [] ((F #= 9 #/\ car9 #= 0) => (car9 := 1))
      [] ((F #= 10 #/\ car10 #= 0) => (car10 := 1))
      [] ((F #= 11 #/\ car11 #= 0) => (car11 := 1))
      [] ((F #= 12 #/\ car12 #= 0) => (car12 := 1))
      [] ((F #= 13 #/\ car13 #= 0) => (car13 := 1))
      [] ((F #= 14 #/\ car14 #= 0) => (car14 := 1))
      [] ((F #= 15 #/\ car15 #= 0) => (car15 := 1))
      [] ((F #= 16 #/\ car16 #= 0) => (car16 := 1))
      [] ((F #= 17 #/\ car17 #= 0) => (car17 := 1))
      [] ((F #= 18 #/\ car18 #= 0) => (car18 := 1))
      [] ((F #= 19 #/\ car19 #= 0) => (car19 := 1))
      [] ((F #= 20 #/\ car20 #= 0) => (car20 := 1))
      [] ((F #= 21 #/\ car21 #= 0) => (car21 := 1))
      [] ((F #= 22 #/\ car22 #= 0) => (car22 := 1))
      [] ((F #= 23 #/\ car23 #= 0) => (car23 := 1))
      [] ((F #= 24 #/\ car24 #= 0) => (car24 := 1))
      [] ((F #= 25 #/\ car25 #= 0) => (car25 := 1))
      [] ((F #= 26 #/\ car26 #= 0) => (car26 := 1))
      [] ((F #= 27 #/\ car27 #= 0) => (car27 := 1))
      [] ((F #= 28 #/\ car28 #= 0) => (car28 := 1))
      [] ((F #= 29 #/\ car29 #= 0) => (car29 := 1))
      );
      (((phase #= 4) => (phase := 0)) // skip)
    ),
    call_up(F)::(phase #>= 2 #/\ fire #= 0) => ((
         ((F #= 0 #/\ up0 #= 0) => (up0 := 1))
      [] ((F #= 1 #/\ up1 #= 0) => (up1 := 1))
      [] ((F #= 2 #/\ up2 #= 0) => (up2 := 1))
      [] ((F #= 3 #/\ up3 #= 0) => (up3 := 1))
      [] ((F #= 4 #/\ up4 #= 0) => (up4 := 1))
      [] ((F #= 5 #/\ up5 #= 0) => (up5 := 1))
      [] ((F #= 6 #/\ up6 #= 0) => (up6 := 1))
      [] ((F #= 7 #/\ up7 #= 0) => (up7 := 1))
      [] ((F #= 8 #/\ up8 #= 0) => (up8 := 1))
      [] ((F #= 9 #/\ up9 #= 0) => (up9 := 1))
      [] ((F #= 10 #/\ up10 #= 0) => (up10 := 1))
      [] ((F #= 11 #/\ up11 #= 0) => (up11 := 1))
      [] ((F #= 12 #/\ up12 #= 0) => (up12 := 1))
      [] ((F #= 13 #/\ up13 #= 0) => (up13 := 1))
      [] ((F #= 14 #/\ up14 #= 0) => (up14 := 1))
      [] ((F #= 15 #/\ up15 #= 0) => (up15 := 1))
      [] ((F #= 16 #/\ up16 #= 0) => (up16 := 1))
      [] ((F #= 17 #/\ up17 #= 0) => (up17 := 1))
      [] ((F #= 18 #/\ up18 #= 0) => (up18 := 1))
      [] ((F #= 19 #/\ up19 #= 0) => (up19 := 1))
      [] ((F #= 20 #/\ up20 #= 0) => (up20 := 1))
      [] ((F #= 21 #/\ up21 #= 0) => (up21 := 1))
      [] ((F #= 22 #/\ up22 #= 0) => (up22 := 1))
      [] ((F #= 23 #/\ up23 #= 0) => (up23 := 1))
      [] ((F #= 24 #/\ up24 #= 0) => (up24 := 1))
      [] ((F #= 25 #/\ up25 #= 0) => (up25 := 1))
      [] ((F #= 26 #/\ up26 #= 0) => (up26 := 1))
      [] ((F #= 27 #/\ up27 #= 0) => (up27 := 1))
      [] ((F #= 28 #/\ up28 #= 0) => (up28 := 1))
      );
      (((phase #= 4) => (phase := 0)) // skip)
    ),
    call_down(F)::(phase #>= 2 #/\ fire #= 0) => ((
         ((F #= 1 #/\ down1 #= 0) => (down1 := 1))
      [] ((F #= 2 #/\ down2 #= 0) => (down2 := 1))
      [] ((F #= 3 #/\ down3 #= 0) => (down3 := 1))
      [] ((F #= 4 #/\ down4 #= 0) => (down4 := 1))
      [] ((F #= 5 #/\ down5 #= 0) => (down5 := 1))
      [] ((F #= 6 #/\ down6 #= 0) => (down6 := 1))
      [] ((F #= 7 #/\ down7 #= 0) => (down7 := 1))
      [] ((F #= 8 #/\ down8 #= 0) => (down8 := 1))
      [] ((F #= 9 #/\ down9 #= 0) => (down9 := 1))
      [] ((F #= 10 #/\ down10 #= 0) => (down10 := 1))
      [] ((F #= 11 #/\ down11 #= 0) => (down11 := 1))
      [] ((F #= 12 #/\ down12 #= 0) => (down12 := 1))
      [] ((F #= 13 #/\ down13 #= 0) => (down13 := 1))
      [] ((F #= 14 #/\ down14 #= 0) => (down14 := 1))
      [] ((F #= 15 #/\ down15 #= 0) => (down15 := 1))
      [] ((F #= 16 #/\ down16 #= 0) => (down16 := 1))
      [] ((F #= 17 #/\ down17 #= 0) => (down17 := 1))
      [] ((F #= 18 #/\ down18 #= 0) => (down18 := 1))
      [] ((F #= 19 #/\ down19 #= 0) => (down19 := 1))
      [] ((F #= 20 #/\ down20 #= 0) => (down20 := 1))
      [] ((F #= 21 #/\ down21 #= 0) => (down21 := 1))
      [] ((F #= 22 #/\ down22 #= 0) => (down22 := 1))
      [] ((F #= 23 #/\ down23 #= 0) => (down23 := 1))
      [] ((F #= 24 #/\ down24 #= 0) => (down24 := 1))
      [] ((F #= 25 #/\ down25 #= 0) => (down25 := 1))
      [] ((F #= 26 #/\ down26 #= 0) => (down26 := 1))
      [] ((F #= 27 #/\ down27 #= 0) => (down27 := 1))
      [] ((F #= 28 #/\ down28 #= 0) => (down28 := 1))
      [] ((F #= 29 #/\ down29 #= 0) => (down29 := 1))
      );
      (((phase #= 4) => (phase := 0)) // skip)
    ),

    % A double press in the car takes a request back.
    deselect(F)::(phase #>= 2 #/\ fire #= 0) => (
         ((F #= 0 #/\ car0 #= 1) => (car0 := 0))
      [] ((F #= 1 #/\ car1 #= 1) => (car1 := 0))
      [] ((F #= 2 #/\ car2 #= 1) => (car2 := 0))
      [] ((F #= 3 #/\ car3 #= 1) => (car3 := 0))
      [] ((F #= 4 #/\ car4 #= 1) => (car4 := 0))
      [] ((F #= 5 #/\ car5 #= 1) => (car5 := 0))
      [] ((F #= 6 #/\ car6 #= 1) => (car6 := 0))
      [] ((F #= 7 #/\ car7 #= 1) => (car7 := 0))
      [] ((F #= 8 #/\ car8 #= 1) => (car8 := 0))
      [] ((F #= 9 #/\ car9 #= 1) => (car9 := 0))
      [] ((F #= 10 #/\ car10 #= 1) => (car10 := 0))
      [] ((F #= 11 #/\ car11 #= 1) => (car11 := 0))
      [] ((F #= 12 #/\ car12 #= 1) => (car12 := 0))
      [] ((F #= 13 #/\ car13 #= 1) => (car13 := 0))
      [] ((F #= 14 #/\ car14 #= 1) => (car14 := 0))
      [] ((F #= 15 #/\ car15 #= 1) => (car15 := 0))
      [] ((F #= 16 #/\ car16 #= 1) => (car16 := 0))
      [] ((F #= 17 #/\ car17 #= 1) => (car17 := 0))
      [] ((F #= 18 #/\ car18 #= 1) => (car18 := 0))
      [] ((F #= 19 #/\ car19 #= 1) => (car19 := 0))
      [] ((F #= 20 #/\ car20 #= 1) => (car20 := 0))
      [] ((F #= 21 #/\ car21 #= 1) => (car21 := 0))
      [] ((F #= 22 #/\ car22 #= 1) => (car22 := 0))
      [] ((F #= 23 #/\ car23 #= 1) => (car23 := 0))
      [] ((F #= 24 #/\ car24 #= 1) => (car24 := 0))
      [] ((F #= 25 #/\ car25 #= 1) => (car25 := 0))
      [] ((F #= 26 #/\ car26 #= 1) => (car26 := 0))
      [] ((F #= 27 #/\ car27 #= 1) => (car27 := 0))
      [] ((F #= 28 #/\ car28 #= 1) => (car28 := 0))
      [] ((F #= 29 #/\ car29 #= 1) => (car29 := 0))
    ),

    % At each floor, and each time the door has closed, update the display and survey the requests.
    show_floor(F)::(phase #= 0 #/\ F #= floor) => (
      above := 0; below := 0; here := 0;
      (((car0 #= 1 #\/ up0 #= 1) => (
        (floor #> 0 => below := 1) [] (floor #= 0 => here := 1)
      )) // skip);
      (((car1 #= 1 #\/ up1 #= 1 #\/ down1 #= 1) => (
        (floor #< 1 => above := 1) [] (floor #> 1 => below := 1) [] (floor #= 1 => here := 1)
      )) // skip);
      (((car2 #= 1 #\/ up2 #= 1 #\/ down2 #= 1) => (
        (floor #< 2 => above := 1) [] (floor #> 2 => below := 1) [] (floor #= 2 => here := 1)
      )) // skip);
      (((car3 #= 1 #\/ up3 #= 1 #\/ down3 #= 1) => (
        (floor #< 3 => above := 1) [] (floor #> 3 => below := 1) [] (floor #= 3 => here := 1)
      )) // skip);
      (((car4 #= 1 #\/ up4 #= 1 #\/ down4 #= 1) => (
        (floor #< 4 => above := 1) [] (floor #> 4 => below := 1) [] (floor #= 4 => here := 1)
      )) // skip);
      (((car5 #= 1 #\/ up5 #= 1 #\/ down5 #= 1) => (
        (floor #< 5 => above := 1) [] (floor #> 5 => below := 1) [] (floor #= 5 => here := 1)
      )) // skip);
      (((car6 #= 1 #\/ up6 #= 1 #\/ down6 #= 1) => (
        (floor #< 6 => above := 1) [] (floor #> 6 => below := 1) [] (floor #= 6 => here := 1)
      )) // skip);
      (((car7 #= 1 #\/ up7 #= 1 #\/ down7 #= 1) => (
        (floor #< 7 => above := 1) [] (floor #> 7 => below := 1) [] (floor #= 7 => here := 1)
      )) // skip);
      (((car8 #= 1 #\/ up8 #= 1 #\/ down8 #= 1) => (
        (floor #< 8 => above := 1) [] (floor #> 8 => below := 1) [] (floor #= 8 => here := 1)
      )) // skip);
      (((car9 #= 1 #\/ up9 #= 1 #\/ down9 #= 1) => (
        (floor #< 9 => above := 1) [] (floor #> 9 => below := 1) [] (floor #= 9 => here := 1)
      )) // skip);
      (((car10 #= 1 #\/ up10 #= 1 #\/ down10 #= 1) => (
        (floor #< 10 => above := 1) [] (floor #> 10 => below := 1) [] (floor #= 10 => here := 1)
      )) // skip);
      (((car11 #= 1 #\/ up11 #= 1 #\/ down11 #= 1) => (
        (floor #< 11 => above := 1) [] (floor #> 11 => below := 1) [] (floor #= 11 => here := 1)
      )) // skip);
      (((car12 #= 1 #\/ up12 #= 1 #\/ down12 #= 1) => (
        (floor #< 12 => above := 1) [] (floor #> 12 => below := 1) [] (floor #= 12 => here := 1)
      )) // skip);
      (((car13 #= 1 #\/ up13 #= 1 #\/ down13 #= 1) => (
        (floor #< 13 => above := 1) [] (floor #> 13 => below := 1) [] (floor #= 13 => here := 1)
      )) // skip);
      (((car14 #= 1 #\/ up14 #= 1 #\/ down14 #= 1) => (
        (floor #< 14 => above := 1) [] (floor #> 14 => below := 1) [] (floor #= 14 => here := 1)
      )) // skip);
      (((car15 #= 1 #\/ up15 #= 1 #\/ down15 #= 1) => (
        (floor #< 15 => above := 1) [] (floor #> 15 => below := 1) [] (floor #= 15 => here := 1)
      )) // skip);
      (((car16 #= 1 #\/ up16 #= 1 #\/ down16 #= 1) => (
        (floor #< 16 => above := 1) [] (floor #> 16 => below := 1) [] (floor #= 16 => here := 1)
      )) // skip);
      (((car17 #= 1 #\/ up17 #= 1 #\/ down17 #= 1) => (
        (floor #< 17 => above := 1) [] (floor #> 17 => below := 1) [] (floor #= 17 => here := 1)
      )) // skip);
      (((car18 #= 1 #\/ up18 #= 1 #\/ down18 #= 1) => (
        (floor #< 18 => above := 1) [] (floor #> 18 => below := 1) [] (floor #= 18 => here := 1)
      )) // skip);
      (((car19 #= 1 #\/ up19 #= 1 #\/ down19 #= 1) => (
        (floor #< 19 => above := 1) [] (floor #> 19 => below := 1) [] (floor #= 19 => here := 1)
      )) // skip);
      (((car20 #= 1 #\/ up20 #= 1 #\/ down20 #= 1) => (
        (floor #< 20 => above := 1) [] (floor #> 20 => below := 1) [] (floor #= 20 => here := 1)
      )) // skip);
      (((car21 #= 1 #\/ up21 #= 1 #\/ down21 #= 1) => (
        (floor #< 21 => above := 1) [] (floor #> 21 => below := 1) [] (floor #= 21 => here := 1)
      )) // skip);
      (((car22 #= 1 #\/ up22 #= 1 #\/ down22 #= 1) => (
        (floor #< 22 => above := 1) [] (floor #> 22 => below := 1) [] (floor #= 22 => here := 1)
      )) // skip);
      (((car23 #= 1 #\/ up23 #= 1 #\/ down23 #= 1) => (
        (floor #< 23 => above := 1) [] (floor #> 23 => below := 1) [] (floor #= 23 => here := 1)
      )) // skip);
      (((car24 #= 1 #\/ up24 #= 1 #\/ down24 #= 1) => (
        (floor #< 24 => above := 1) [] (floor #> 24 => below := 1) [] (floor #= 24 => here := 1)
      )) // skip);
      (((car25 #= 1 #\/ up25 #= 1 #\/ down25 #= 1) => (
        (floor #< 25 => above := 1) [] (floor #> 25 => below := 1) [] (floor #= 25 => here := 1)
      )) // skip);
      (((car26 #= 1 #\/ up26 #= 1 #\/ down26 #= 1) => (
        (floor #< 26 => above := 1) [] (floor #> 26 => below := 1) [] (floor #= 26 => here := 1)
      )) // skip);
      (((car27 #= 1 #\/ up27 #= 1 #\/ down27 #= 1) => (
        (floor #< 27 => above := 1) [] (floor #> 27 => below := 1) [] (floor #= 27 => here := 1)
      )) // skip);
      (((car28 #= 1 #\/ up28 #= 1 #\/ down28 #= 1) => (
        (floor #< 28 => above := 1) [] (floor #> 28 => below := 1) [] (floor #= 28 => here := 1)
      )) // skip);
      (((car29 #= 1 #\/ down29 #= 1) => (
        (floor #< 29 => above := 1) [] (floor #= 29 => here := 1)
      )) // skip);
      phase := 1
    ),

    % Stop for passengers who leave here, and for those who wait to go the way of the arrow.
    open_door(F)::(phase #= 1 #/\ F #= floor) => ((
         ((F #= 0 #/\ (car0 #= 1 #\/ up0 #= 1)) => (car0 := 0; up0 := 0))
      [] ((F #= 1 #/\ rising #= 1 #/\ (car1 #= 1 #\/ up1 #= 1)) => (car1 := 0; up1 := 0))
      [] ((F #= 1 #/\ rising #= 0 #/\ (car1 #= 1 #\/ down1 #= 1)) => (car1 := 0; down1 := 0))
      [] ((F #= 2 #/\ rising #= 1 #/\ (car2 #= 1 #\/ up2 #= 1)) => (car2 := 0; up2 := 0))
      [] ((F #= 2 #/\ rising #= 0 #/\ (car2 #= 1 #\/ down2 #= 1)) => (car2 := 0; down2 := 0))
      [] ((F #= 3 #/\ rising #= 1 #/\ (car3 #= 1 #\/ up3 #= 1)) => (car3 := 0; up3 := 0))
      [] ((F #= 3 #/\ rising #= 0 #/\ (car3 #= 1 #\/ down3 #= 1)) => (car3 := 0; down3 := 0))
      [] ((F #= 4 #/\ rising #= 1 #/\ (car4 #= 1 #\/ up4 #= 1)) => (car4 := 0; up4 := 0))
      [] ((F #= 4 #/\ rising #= 0 #/\ (car4 #= 1 #\/ down4 #= 1)) => (car4 := 0; down4 := 0))
      [] ((F #= 5 #/\ rising #= 1 #/\ (car5 #= 1 #\/ up5 #= 1)) => (car5 := 0; up5 := 0))
      [] ((F #= 5 #/\ rising #= 0 #/\ (car5 #= 1 #\/ down5 #= 1)) => (car5 := 0; down5 := 0))
      [] ((F #= 6 #/\ rising #= 1 #/\ (car6 #= 1 #\/ up6 #= 1)) => (car6 := 0; up6 := 0))
      [] ((F #= 6 #/\ rising #= 0 #/\ (car6 #= 1 #\/ down6 #= 1)) => (car6 := 0; down6 := 0))
      [] ((F #= 7 #/\ rising #= 1 #/\ (car7 #= 1 #\/ up7 #= 1)) => (car7 := 0; up7 := 0))
      [] ((F #= 7 #/\ rising #= 0 #/\ (car7 #= 1 #\/ down7 #= 1)) => (car7 := 0; down7 := 0))
      [] ((F #= 8 #/\ rising #= 1 #/\ (car8 #= 1 #\/ up8 #= 1)) => (car8 := 0; up8 := 0))
      [] ((F #= 8 #/\ rising #= 0 #/\ (car8 #= 1 #\/ down8 #= 1)) => (car8 := 0; down8 := 0))
      [] ((F #= 9 #/\ rising #= 1 #/\ (car9 #= 1 #\/ up9 #= 1)) => (car9 := 0; up9 := 0))
      [] ((F #= 9 #/\ rising #= 0 #/\ (car9 #= 1 #\/ down9 #= 1)) => (car9 := 0; down9 := 0))
      [] ((F #= 10 #/\ rising #= 1 #/\ (car10 #= 1 #\/ up10 #= 1)) => (car10 := 0; up10 := 0))
      [] ((F #= 10 #/\ rising #= 0 #/\ (car10 #= 1 #\/ down10 #= 1)) => (car10 := 0; down10 := 0))
      [] ((F #= 11 #/\ rising #= 1 #/\ (car11 #= 1 #\/ up11 #= 1)) => (car11 := 0; up11 := 0))
      [] ((F #= 11 #/\ rising #= 0 #/\ (car11 #= 1 #\/ down11 #= 1)) => (car11 := 0; down11 := 0))
      [] ((F #= 12 #/\ rising #= 1 #/\ (car12 #= 1 #\/ up12 #= 1)) => (car12 := 0; up12 := 0))
      [] ((F #= 12 #/\ rising #= 0 #/\ (car12 #= 1 #\/ down12 #= 1)) => (car12 := 0; down12 := 0))
      [] ((F #= 13 #/\ rising #= 1 #/\ (car13 #= 1 #\/ up13 #= 1)) => (car13 := 0; up13 := 0))
      [] ((F #= 13 #/\ rising #= 0 #/\ (car13 #= 1 #\/ down13 #= 1)) => (car13 := 0; down13 := 0))
      [] ((F #= 14 #/\ rising #= 1 #/\ (car14 #= 1 #\/ up14 #= 1)) => (car14 := 0; up14 := 0))
      [] ((F #= 14 #/\ rising #= 0 #/\ (car14 #= 1 #\/ down14 #= 1)) => (car14 := 0; down14 := 0))
      [] ((F #= 15 #/\ rising #= 1 #/\ (car15 #= 1 #\/ up15 #= 1)) => (car15 := 0; up15 := 0))
      [] ((F #= 15 #/\ rising #= 0 #/\ (car15 #= 1 #\/ down15 #= 1)) => (car15 := 0; down15 := 0))
      [] ((F #= 16 #/\ rising #= 1 #/\ (car16 #= 1 #\/ up16 #= 1)) => (car16 := 0; up16 := 0))
      [] ((F #= 16 #/\ rising #= 0 #/\ (car16 #= 1 #\/ down16 #= 1)) => (car16 := 0; down16 := 0))
      [] ((F #= 17 #/\ rising #= 1 #/\ (car17 #= 1 #\/ up17 #= 1)) => (car17 := 0; up17 := 0))
      [] ((F #= 17 #/\ rising #= 0 #/\ (car17 #= 1 #\/ down17 #= 1)) => (car17 := 0; down17 := 0))
      [] ((F #= 18 #/\ rising #= 1 #/\ (car18 #= 1 #\/ up18 #= 1)) => (car18 := 0; up18 := 0))
      [] ((F #= 18 #/\ rising #= 0 #/\ (car18 #= 1 #\/ down18 #= 1)) => (car18 := 0; down18 := 0))
      [] ((F #= 19 #/\ rising #= 1 #/\ (car19 #= 1 #\/ up19 #= 1)) => (car19 := 0; up19 := 0))
      [] ((F #= 19 #/\ rising #= 0 #/\ (car19 #= 1 #\/ down19 #= 1)) => (car19 := 0; down19 := 0))
      [] ((F #= 20 #/\ rising #= 1 #/\ (car20 #= 1 #\/ up20 #= 1)) => (car20 := 0; up20 := 0))
      [] ((F #= 20 #/\ rising #= 0 #/\ (car20 #= 1 #\/ down20 #= 1)) => (car20 := 0; down20 := 0))
      [] ((F #= 21 #/\ rising #= 1 #/\ (car21 #= 1 #\/ up21 #= 1)) => (car21 := 0; up21 := 0))
      [] ((F #= 21 #/\ rising #= 0 #/\ (car21 #= 1 #\/ down21 #= 1)) => (car21 := 0; down21 := 0))
      [] ((F #= 22 #/\ rising #= 1 #/\ (car22 #= 1 #\/ up22 #= 1)) => (car22 := 0; up22 := 0))
      [] ((F #= 22 #/\ rising #= 0 #/\ (car22 #= 1 #\/ down22 #= 1)) => (car22 := 0; down22 := 0))
      [] ((F #= 23 #/\ rising #= 1 #/\ (car23 #= 1 #\/ up23 #= 1)) => (car23 := 0; up23 := 0))
      [] ((F #= 23 #/\ rising #= 0 #/\ (car23 #= 1 #\/ down23 #= 1)) => (car23 := 0; down23 := 0))
      [] ((F #= 24 #/\ rising #= 1 #/\ (car24 #= 1 #\/ up24 #= 1)) => (car24 := 0; up24 := 0))
      [] ((F #= 24 #/\ rising #= 0 #/\ (car24 #= 1 #\/ down24 #= 1)) => (car24 := 0; down24 := 0))
      [] ((F #= 25 #/\ rising #= 1 #/\ (car25 #= 1 #\/ up25 #= 1)) => (car25 := 0; up25 := 0))
      [] ((F #= 25 #/\ rising #= 0 #/\ (car25 #= 1 #\/ down25 #= 1)) => (car25 := 0; down25 := 0))
      [] ((F #= 26 #/\ rising #= 1 #/\ (car26 #= 1 #\/ up26 #= 1)) => (car26 := 0; up26 := 0))
      [] ((F #= 26 #/\ rising #= 0 #/\ (car26 #= 1 #\/ down26 #= 1)) => (car26 := 0; down26 := 0))
      [] ((F #= 27 #/\ rising #= 1 #/\ (car27 #= 1 #\/ up27 #= 1)) => (car27 := 0; up27 := 0))
      [] ((F #= 27 #/\ rising #= 0 #/\ (car27 #= 1 #\/ down27 #= 1)) => (car27 := 0; down27 := 0))
      [] ((F #= 28 #/\ rising #= 1 #/\ (car28 #= 1 #\/ up28 #= 1)) => (car28 := 0; up28 := 0))
      [] ((F #= 28 #/\ rising #= 0 #/\ (car28 #= 1 #\/ down28 #= 1)) => (car28 := 0; down28 := 0))
      [] ((F #= 29 #/\ (car29 #= 1 #\/ down29 #= 1)) => (car29 := 0; down29 := 0))
      );
      dwell := 5; phase := 3
    ),
    drive_up::(phase #= 1 #/\ rising #= 1 #/\ above #= 1) => (phase := 2),
    drive_down::(phase #= 1 #/\ rising #= 0 #/\ below #= 1) => (phase := 2),
    turn_arrow::(phase #= 1 #/\ above + below + here #> 0) => (rising := 1 - rising),
    park::(phase #= 1) => (phase := 4),

    floor_sensor::(phase #= 2) => (
         ((rising #= 1) => (floor := floor + 1; phase := 0))
      [] ((rising #= 0) => (floor := floor - 1; phase := 0))
    ),

    % The door stays open while it is blocked, while the car is overloaded, and for the brigade.
    second::(phase #= 3 #/\ dwell #> 0) => (dwell := dwell - 1),
    light_barrier::(phase #= 3) => (dwell := max(dwell, 2)),
    weigh(Kg)::(phase #= 3) => (load := Kg),
    overload_buzzer::(phase #= 3 #/\ dwell #= 0 #/\ load #> 1000) => (dwell := 3),
    close_door::(phase #= 3 #/\ dwell #= 0 #/\ load #=< 1000 #/\ (fire #= 0 #\/ floor #\= 0)) =>
      (phase := 0),

    % A fire alarm forgets all requests and sends the car to the ground floor.
    fire_alarm::(phase #>= 2 #/\ fire #= 0) => (
      fire := 1; car0 := 1;
      up0 := 0; car1 := 0; up1 := 0; down1 := 0; car2 := 0; up2 := 0; down2 := 0; car3 := 0;
      up3 := 0; down3 := 0; car4 := 0; up4 := 0; down4 := 0; car5 := 0; up5 := 0; down5 := 0;
      car6 := 0; up6 := 0; down6 := 0; car7 := 0; up7 := 0; down7 := 0; car8 := 0; up8 := 0;
      down8 := 0; car9 := 0; up9 := 0; down9 := 0; car10 := 0; up10 := 0; down10 := 0; car11 := 0;
      up11 := 0; down11 := 0; car12 := 0; up12 := 0; down12 := 0; car13 := 0; up13 := 0;
      down13 := 0; car14 := 0; up14 := 0; down14 := 0; car15 := 0; up15 := 0; down15 := 0;
      car16 := 0; up16 := 0; down16 := 0; car17 := 0; up17 := 0; down17 := 0; car18 := 0; up18 := 0;
      down18 := 0; car19 := 0; up19 := 0; down19 := 0; car20 := 0; up20 := 0; down20 := 0;
      car21 := 0; up21 := 0; down21 := 0; car22 := 0; up22 := 0; down22 := 0; car23 := 0; up23 := 0;
      down23 := 0; car24 := 0; up24 := 0; down24 := 0; car25 := 0; up25 := 0; down25 := 0;
      car26 := 0; up26 := 0; down26 := 0; car27 := 0; up27 := 0; down27 := 0; car28 := 0; up28 := 0;
      down28 := 0; car29 := 0; down29 := 0;
      (((phase #= 4) => (phase := 0)) // skip)
    ),
    fire_reset::(fire #= 1 #/\ phase #= 3 #/\ floor #= 0) => (fire := 0; dwell := 5)
  ),
  dood(
       [F:storey]:(select(F) [] deselect(F) [] call_up(F) [] call_down(F) [] show_floor(F))
    % Serving this floor comes first, then going on, then turning round.
    [] ([F:storey]:open_door(F) // drive_up [] drive_down // turn_arrow // park)
    [] floor_sensor
    [] second [] light_barrier [] [Kg:kilograms]:weigh(Kg) [] overload_buzzer [] close_door
    [] fire_alarm [] fire_reset
  ).
