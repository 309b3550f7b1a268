\ The most that can flow from s to t. A column is an arc, such as sa from s to a.
\ Best: 9. The capacities with a shadow price of 1 form a minimum cut.
Maximize
 flow: sa + sb
Subject To
 \ What flows into a node flows out of it.
 node_a: sa - ab - at = 0
 node_b: sb + ab - bt = 0
 \ Each arc has a capacity.
 cap_sa: sa <= 7
 cap_sb: sb <= 3
 cap_ab: ab <= 2
 cap_at: at <= 4
 cap_bt: bt <= 8
End
