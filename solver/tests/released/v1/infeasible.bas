NAME          TINY
 XL X         R2
ENDATA
