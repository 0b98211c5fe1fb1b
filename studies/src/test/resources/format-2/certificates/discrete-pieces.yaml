dt: 0.1
subsystems: [1, 1]
A: [0.5 0.2; 0.1 0.7]
