# A rig with no hardware. The driver and all signals are simulated.
rig: simulated-1
study: study.yaml
sources:
  - {type: simulated, effect: 3}   # three times the documented response, so that a short calibration is enough
outputs:
  - {type: udp, host: 127.0.0.1, port: 5005}
