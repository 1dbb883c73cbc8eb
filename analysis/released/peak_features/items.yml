extra_postures:
  title: F3's lead over F1 in still and in moving activities
  caption: >-
    The measures of P1, P2 and P6. The first rows average the same clusters and SVMs over some of
    the activities. In the last, a stream's mean is 0 until its first peak, so recordings without
    a peak cannot be told apart.
  decimals: 3
extra_mix:
  title: Size by the mix of activities
  caption: >-
    An activity is still if, in its median window, no axis has a standard deviation of 0.05 g.
    Nine still to seven moving is the paper's mix.
  decimals: {rate_hz: 1, f3_bytes_per_min: 0, reduction_percent: 1}
