NAME          PRODUCTION
 XU chairs    timber
 XU tables    carpentry
 UL desks     _dummy_
 XL shelves   sets
 UL overtime  _dummy_
ENDATA
