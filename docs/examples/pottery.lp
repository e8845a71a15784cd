\ A week in a pottery: how many of each piece earn the most?
Maximize
 earnings: 9 mugs + 14 bowls + 31 vases
Subject To
 clay: 0.4 mugs + 0.9 bowls + 2 vases <= 120
 wheel: 0.25 mugs + 0.3 bowls + vases <= 60
 kiln: mugs + 2 bowls + 3 vases <= 270
Bounds
 mugs <= 100
 vases <= 25
General
 mugs bowls vases
End
