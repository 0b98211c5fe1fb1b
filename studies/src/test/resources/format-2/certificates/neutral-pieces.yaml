neutral: 1
subsystems: [2, 1]
A: [-1.3 1 0.3; 0.7 -0.9 0.2; 0.1 2 -2.1]
