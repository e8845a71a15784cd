NAME          plan
OBJSENSE
    MAX
ROWS
 N  profit
 L  wood
 L  hours
COLUMNS
    doors     profit    5
    doors     wood      6
    doors     hours     1
    frames    profit    4
    frames    wood      4
    frames    hours     2
RHS
    RHS       wood      24
    RHS       hours     6
ENDATA
