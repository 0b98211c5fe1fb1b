uncertain: {c: {nominal: 0.5, percent: 20}}
A: [0 1; -1 -c]
