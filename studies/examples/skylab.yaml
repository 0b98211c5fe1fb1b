name: skylab
description: The spinning Skylab of NASA CR-2196, with its margins maximized over the G_i and the gains
models: [skylab-active, skylab-passive, skylab-passive-1973]
criteria: [classic, weighted, quadratic, full]
fixGains: [true, false]
global: true          # Bound the classic margin over all gains too.
include:              # What tuning gains if every mode must decay at a rate of 0.03.
  - {models: skylab-active, criteria: quadratic, decay: 0.03}
