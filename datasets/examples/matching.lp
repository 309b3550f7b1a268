\ Three machines and three jobs. A column pairs a machine with a job, and is worth its coefficient.
\ Best: 20, with lathe_gear, mill_plate and press_shaft. Every vertex is whole, so the LP needs no rounding.
Maximize
 worth: 7 lathe_gear + 8 lathe_shaft
      + 6 mill_gear + 9 mill_plate
      + 4 press_shaft + 5 press_plate
Subject To
 \ A machine takes at most one job.
 lathe: lathe_gear + lathe_shaft <= 1
 mill: mill_gear + mill_plate <= 1
 press: press_shaft + press_plate <= 1
 \ A job goes to at most one machine.
 gear: lathe_gear + mill_gear <= 1
 shaft: lathe_shaft + press_shaft <= 1
 plate: mill_plate + press_plate <= 1
End
