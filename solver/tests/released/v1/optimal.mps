* A furniture workshop plans a week: how many chairs, tables, desks and shelves
* to make, and how much overtime to buy, for the greatest profit.
*
*                    chair  table  desk  shelf   available
*   profit              45    110   150     30
*   timber (boards)      2      6     7      3   700
*   carpentry (hours)    2      4     6      1   480, and overtime at 12 an hour
*   finishing (hours)    1      3     3      1   330
*
* Every table sells with at least two chairs. There are orders for 10 tables,
* a market for 40 desks, and at most 60 hours of overtime.
NAME          PRODUCTION
OBJSENSE
    MAX
ROWS
 N  profit
 L  timber
 L  carpentry
 L  finishing
 G  sets
COLUMNS
    chairs    profit       45   timber        2
    chairs    carpentry     2   finishing     1
    chairs    sets          1
    tables    profit      110   timber        6
    tables    carpentry     4   finishing     3
    tables    sets         -2
    desks     profit      150   timber        7
    desks     carpentry     6   finishing     3
    shelves   profit       30   timber        3
    shelves   carpentry     1   finishing     1
    overtime  profit      -12   carpentry    -1
RHS
    limit     timber      700   carpentry   480
    limit     finishing   330
BOUNDS
 LO bound     tables       10
 UP bound     desks        40
 UP bound     overtime     60
ENDATA
