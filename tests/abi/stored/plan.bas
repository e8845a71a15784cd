NAME          plan
 XU doors     wood
 XU frames    hours
ENDATA
