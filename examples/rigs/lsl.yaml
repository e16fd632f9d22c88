# Every device on Lab Streaming Layer, in a lab with several amplifiers of one kind.
rig: rig-07
study: study.yaml
sources:
  - {type: lsl, streamType: EEG, host: rig-07-pc}
  - {type: lsl, name: Eye tracker, host: rig-07-pc, modality: gaze}
  - {type: lsl, source_id: simulator-07-markers}
outputs:
  - {type: lsl}
