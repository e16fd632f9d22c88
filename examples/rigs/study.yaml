# The study that the rig files beside it name: a visual oddball.
study: oddball-rig
markers:
  target: [target, 2]
  nontarget: [nontarget, 1]
decoders:
  p300:
    preset: erp
    positive: target
    negative: nontarget
