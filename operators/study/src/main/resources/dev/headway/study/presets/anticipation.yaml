# Whether the driver is preparing to act at the end of a countdown (Khaliliardali and colleagues, 2015).
shape: epoch
sliding: false            # true decides every step, with no cue
topic: intentions
positive: go              # the cue that starts the last second before the action
negative: no-go           # the cues that start the seconds before that
trigger:                  # markers of unknown class that also ask for a decision
lateMarkers: 2
expires: 0.5

band: [0.1, 3]
order: 1                  # a gentle causal filter delays and distorts the ramp least
frameRate: 80
lookAhead: 0
window: [0.0, 1.0]

badChannels: interpolate
reference: average
smoothing: 0
electrodes: all
artefactLimit: 12

features: waveform
featureRate: 8
method: blend             # or best, or the name of one of the methods
methods:
  vertex: {focus: Cz, classifier: separable-lda}
  broad: {classifier: separable-lda, shrinkage: 0.5}
  fine: {classifier: separable-lda, shrinkage: 0.01}
threshold: 0.5

followUps: [missed-cues]
demands: [go]             # markers of cues that demand action
missedBelow: 0.5          # such a cue is missed if its likelihood ratio is below this

folds: 10
site: Cz
trialTypes: [stop, start] # markers of the final cue, where there are any
permutations: 200         # for the chance band of the Go rate
analyses: [waveforms, roc, go-rate, trial-types, fusion, emg-onset]

published:
  band: [0.1, 1]
  order: 4
  lookAhead: zero-phase
  badChannels: keep
  smoothing: 4
  electrodes: [Cz]
  artefactLimit: 0
  samples: [0.2, 0.4, 0.6, 0.8]
  baseline: 0
  method:
  methods:
  classifier: qda
  folds: 4
