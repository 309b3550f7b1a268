\ A workshop makes chairs and tables from limited timber and hours of work.
\ Best: 24 chairs and 14 tables, for a profit of 2200.
Maximize
 profit: 45 chairs + 80 tables
Subject To
 timber: 5 chairs + 20 tables <= 400
 hours: 10 chairs + 15 tables <= 450
 demand: tables <= 17
End
