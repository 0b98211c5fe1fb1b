name: skylab-decay
description: What a required decay rate costs in margin, with the 1973 gains and with tuned ones
models: skylab-active
criteria: quadratic
fixGains: [true, false]
decay: [0, 0.01, 0.02, 0.025, 0.03]
