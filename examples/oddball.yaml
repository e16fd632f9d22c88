# A visual oddball recorded with a Muse headband and muse-lsl: one CSV file for each run.
study: oddball
streams:
  eeg: {channels: [TP9, AF7, AF8, TP10], unit: uV}
  markers: {channels: [Marker]}
markers:
  target: [2]
  nontarget: [1]
decoders:
  p300:
    preset: erp
    positive: target
    negative: nontarget
