\ The cheapest mix of three foods that meets two needs. Eating nothing is not feasible, so it takes a phase 1.
\ Best: 21/5, with 4 of oats and 2 of beans.
Minimize
 price: 0.6 oats + 0.9 beans + 1.5 cheese
Subject To
 energy: 4 oats + 2 beans + 3 cheese >= 20
 protein: oats + 3 beans + 4 cheese >= 10
Bounds
 oats <= 6
 beans <= 4
 cheese <= 3
End
