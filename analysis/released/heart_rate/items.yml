# Items that only the notebooks of earlier releases show.
extra_chain:
  title: From speed to uptake
  caption: The first walk, with Ms = Mg = 1 and the published mean times.
  alt: Stacked line plots of speed, gradient if there is any, oxygen demand and uptake over one walk.
extra_readings:
  title: MAE under other readings of the uptake and the network
  caption: >-
    For a new person (RS10), or RS11 if there is only one. *Pinned* is the paper's anchor;
    *added* adds the starting rate to the network's output.
  decimals: 2
extra_starts:
  title: MAE by starting rate
  caption: >-
    For a new person (RS10), or RS11 if there is only one. Bias is predicted minus recorded.
    Shape is the MAE left after each curve is shifted to its best height in hindsight. The first
    window's rate is part of what is to be predicted.
  decimals: 2
extra_variant:
  title: Our variant, for a new person
  caption: >-
    RS10. Low and high bound the 95% interval of the MAE. Margin is half the width of the 90%
    prediction interval. Covered is the share of windows inside it, on average and for the worst
    person. Where no resting rate is stated, the starting rate takes its place.
  decimals: {mae_bpm: 2, low: 2, high: 2, margin_bpm: 1, covered_percent: 1, worst_percent: 1}
extra_previews:
  title: The end of a planned kilometre
  caption: >-
    Predictions, not measurements: the saved model at `pace_mps`, from `resting_bpm` or else the
    training mean, with advice for the target zone. The paper's method is pinned to the resting
    rate here, so it reads low for a walker who sets off above that.
  decimals: 1
extra_interval:
  title: Method `slopes` after calibration
  caption: >-
    The walks of median and of largest error, each from a model that never saw the person (or the
    walk, if there is one person). The MAE is that after the calibration. The design was chosen
    with all the public recordings in view.
  alt: Two line plots of predicted and recorded heart rate, with a band for the prediction interval.
