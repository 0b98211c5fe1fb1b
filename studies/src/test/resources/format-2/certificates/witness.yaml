subsystems: [1, 1]
A: [-1 3; 1 -2]
