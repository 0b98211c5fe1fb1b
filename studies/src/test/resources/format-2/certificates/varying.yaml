uncertain: {e: {nominal: 1, min: 0.5, max: 1.5, varying: true}}
A: [0 1; -e -1]
