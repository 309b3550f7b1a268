NAME          TINY
 XL X         NEED
 XU Y         CAP
ENDATA
