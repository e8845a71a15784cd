\Problem name: plan
Maximize
 profit: + 5 doors + 4 frames
Subject To
 wood: + 6 doors + 4 frames <= 24
 hours: + doors + 2 frames <= 6
End
