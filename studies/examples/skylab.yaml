name: skylab
description: The spinning Skylab of NASA CR-2196, with its margins maximized over the G_i and the gains
models: [skylab-active, skylab-passive, skylab-passive-1973]
criteria: [classic, weighted, quadratic, full]
fixGains: [true, false]
