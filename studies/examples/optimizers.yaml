name: optimizers
description: The optimizers side by side on the open problem of NASA CR-2196
models: skylab-active
criteria: classic
optimizers: [convex, cma-es, genetic, nelder-mead, bobyqa]
seeds: [1, 2, 3]
budget: {evaluations: 40000}
