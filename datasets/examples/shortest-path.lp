\ The shortest way from s to t, as one unit of flow. A column is an arc, and its cost is its length.
\ Best: 6, along s, a, b, t. Any one row follows from the other three, so phase 1 drops one.
Minimize
 length: 2 sa + 5 sb + ab + 6 at + 3 bt
Subject To
 leave_s: sa + sb = 1
 pass_a: sa - ab - at = 0
 pass_b: sb + ab - bt = 0
 reach_t: at + bt = 1
End
