extra_readings:
  title: The results under other readings
  caption: One reading is changed at a time.
  decimals: 1
extra_truths:
  title: The results under other rules for the ground truth
  caption: The first row is the rule of the claims. The detections are the same in every row.
  decimals:
    least_speed_dps: 0
    least_angle_deg: 0
    recall_percent: 1
    precision_percent: 1
    direction_right_percent: 1
extra_methods:
  title: The detectors with one setting for both matches
  caption: >-
    On the people of the main comparison. The tuned methods keep their settings for the half
    match. The length is that of a detection.
  tolerance: {absolute: 5}
  decimals:
    recall_percent: 1
    precision_percent: 1
    f1_percent: 1
    chance_f1_percent: 1
    strict_f1_percent: 1
    median_length_s: 2
extra_retuned_settings:
  title: The settings of the retuned method
  caption: A column for each match and fold. A shortest duration of 10 s all but switches that kind off.
