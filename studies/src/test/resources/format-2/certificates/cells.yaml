subsystems: [1, 1]
A: [-1 0.3; 0.5 -2]
