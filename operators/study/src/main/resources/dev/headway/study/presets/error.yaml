# Whether the driver noticed that a direction shown by the car is wrong (Zhang and colleagues, 2013).
shape: epoch
topic: recognitions
positive: error           # at the directional cue
negative: correct
trigger:                  # markers of unknown class that also ask for a decision
lateMarkers: 2
expires: 2

band: [1, 10]
order: 1
frameRate: 128
lookAhead: 0
window: [0.2, 0.7]

badChannels: interpolate
reference: average
electrodes: all
artefactLimit: 12

features: waveform
featureRate: 32
select: 50                # features that canonical variate analysis keeps
method: blend             # or best, or the name of one of the methods
methods:
  canonical: {classifier: cva-lda}
  frontal: {focus: FCz, classifier: separable-lda}
  broad: {classifier: separable-lda, shrinkage: 0.5}
  fine: {classifier: separable-lda, shrinkage: 0.01}
threshold: 0.5

folds: 10
site: FCz
plotWindow: [-1.2, 1.0]
analyses: [waveforms, roc, spectra]

published:
  order: 4
  frameRate: 256
  lookAhead: zero-phase
  badChannels: keep
  electrodes: inner
  artefactLimit: 0
  featureRate: 256
  method:
  methods:
  classifier: cva-lda
