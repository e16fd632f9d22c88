# ActiView sending eight electrodes and Status, and a simulator of the lab's own that sends JSON.
rig: rig-03
study: study.yaml
sources:
  - type: actiview
    port: 8888
    rate: 2048
    channels: [Fz, C3, Cz, C4, Pz, PO7, Oz, PO8, Status]
  - {type: udp, port: 5006, telemetry: [steering, brake], boards: false}
outputs:
  - {type: udp, host: 127.0.0.1, port: 5005}
