extra_thresholds:
  title: How size and error move with the thresholds
  caption: One parameter is changed at a time. Each is a share of the wearer's load range.
  decimals:
    value: 2
    size_percent: 1
    packet_size_percent: 1
    error_percent: 1
    step_error_percent: 1
    sensor_error_percent: 1
    alone_size_percent: 1
extra_bounded:
  title: The bounded variant beside the paper's method
  caption: >-
    The variant is shown at its tolerance parameter and, if that is another, at the tightest
    tolerance of the curve above at which it is no larger than the paper's method. Its size counts
    shared points twice. The largest error is a share of the load range.
  decimals: 1
