thalweg-solution 1
status converged
objective 21
values 2
  doors 3
  frames 1.4999999999999998
multipliers 2
  wood 0.7499999999999999
  hours 0.5000000000000001
end
