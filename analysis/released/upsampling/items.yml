# What only the notebooks of earlier releases show.
extra_lsd:
  title: How U3 moves with the definition of LSD
  caption: Accelerometer LSD on hand movement. The first row is the definition in use.
  decimals: {frame_s: 2, floor_db: 0, linear_db: 2, proposed_db: 2, reduction_percent: 1}
extra_aliasing:
  title: When a network pays
  caption: >-
    A point for each class and sensor of each data set, and of two low-passed copies of the main
    one. Above, higher is better; below, lower is.
  alt: >-
    Two scatter plots against the share of aliased power: three methods' gains over linear
    interpolation, and the network's error over that of the better untrained interpolator.
extra_rule:
  tolerance: {absolute: 3, relative: 1}
  title: Two signs that a network will pay, tried on a data set left out
  caption: >-
    The threshold makes the fewest mistakes on the other data sets. Of the cases in the one left
    out, some pay; the sign foresees those above its threshold, and raises a false alarm at any other.
  decimals: {threshold_percent: 2}
extra_cases:
  tolerance: {absolute: 10, relative: 0.5, columns: {proposed_over: {absolute: 20, relative: 0.5}}}
  title: Aliased power and gain, case by case
  caption: >-
    Reductions of MAE from Linear, and in the last two columns from the better of Spline and
    Makima. A low-passed copy holds the first fold's acceleration x.
  decimals: {aliased_percent: 3, spline_percent: 1, makima_percent: 1, proposed_percent: 1, fitted_over_rival_percent: 1, proposed_over_rival_percent: 1}
extra_slow_pose:
  tolerance: {relative: 0.5, columns: {gain: {absolute: 25, relative: 1}}}
  title: Errors of the pose from a rate that is too low for the movement
  caption: As Table 4, on the first fold. Gains are reductions of MAE from Linear, with paired 95% intervals.
  decimals: {low_rate_hz: 1, mae_deg: 2, gain_percent: 1, gain_low: 1, gain_high: 1}
extra_by_class:
  title: Aliased power and gain by class
  caption: >-
    Aliased is the share of power above half the low rate, as a median over blocks of 10 s. The
    gains are Proposed's reduction of MAE. The best filter is the one with the least error on that
    class's test data, a choice that favours the filters.
  decimals: {aliased_percent: 3, over_linear_percent: 1, over_best_percent: 1}
extra_compact:
  title: The compact network's MAE over Proposed's
  caption: Below 1, the compact network is the better one. Low and high bound the 95% interval.
  decimals: 3
