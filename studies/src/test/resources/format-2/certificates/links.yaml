subsystems: [1, 1]
links: independent
A: [-3 1; 1 -0.8]
