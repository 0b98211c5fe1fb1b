uncertain: {m: {nominal: 3, percent: 20}}
A: [[0, 1], [-0.7/m, -0.3/m]]
