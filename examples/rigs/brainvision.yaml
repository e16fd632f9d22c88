# BrainVision Recorder with its triggers, and Assetto Corsa, on this machine.
rig: rig-02
study: study.yaml
sources:
  - {type: rda, host: 127.0.0.1, port: 51244}
  - {type: assetto-corsa}
outputs:
  - {type: udp, host: 127.0.0.1, port: 5005}
