title: Head motion from one accelerometer
citation:
  authors: [Y. Morimoto, T. Nishino, C. Miyajima, N. Kitaoka, K. Takeda]
  title: Measurement of Head Motion Using Wireless Acceleration Sensor
data: >-
  Four seated men wore one accelerometer on the right side of the head, sampled at 200 Hz. In
  64 min 9 s they made 1,061 cued movements, each about one axis and from the neck up. The authors
  marked the movements by hand while looking at the acceleration, and describe no separate test set.

claims:
  H1:
    claim: The method finds most head movements
    short: Finds most movements
    measure: Recall, the share of true movements that have a correct detection
    paper_value: 83.0
    unit: "%"
    at_least: 73
    data_difference: Free movement of head and body with gyroscope-derived labels, not cued movements with pauses.
  H2:
    claim: Most detections are real movements
    short: Most detections are right
    measure: Precision, the share of detections that are correct
    paper_value: 74.9
    unit: "%"
    at_least: 64.9
    data_difference: The head makes many small rotations between movements, and those under 10° do not count.
  H3:
    claim: The direction of a turn is nearly always right
    short: Turn direction is right
    measure: Share of correctly detected turns that get the true direction
    paper_value: 98.7
    unit: "%"
    at_least: 88.7
    data_difference: Natural turns, with a sensor whose mounting is inferred from the signals.
  H4:
    claim: The angle of a pitch is found to within about ten degrees
    short: Pitch angle is accurate
    measure: Mean absolute error of the tilt at the end of a correctly detected pitch
    paper_value: 8.5
    unit: "°"
    at_most: 12.5
    data_difference: The true tilt comes from an orientation filter that shares the accelerometer, not from a scale beside the head, which favours the method.
  H5:
    claim: The angle of a roll is found to within about ten degrees
    short: Roll angle is accurate
    measure: Mean absolute error of the tilt at the end of a correctly detected roll
    paper_value: 7.2
    unit: "°"
    at_most: 11.2
    data_difference: These people barely roll their heads.

items:
  figure_1:
    status: redrawn
    title: The head as a sphere with three rotations
    caption: The axes and the positive directions are ours.
    alt: Three views of a head with a sensor on its right side, with arrows for yaw, pitch and roll.
  figure_2:
    status: photograph
    title: The sensor on the head
  figure_3:
    status: redrawn
    title: The cued angles
    caption: >-
      The postures of our simulator. They span the paper's ranges, and hold the angles that its
      text names; the others are our choice.
    alt: Three views of a head with rays at the cued angles, to 80° of yaw, over 130° of pitch and to 45° of roll.
  table_1:
    title: Movements by kind
    caption: >-
      A pattern is a pair of cued angles. Where some recordings have ground truth, only those are
      counted.
    published:
      columns: [motion, patterns, movements]
      key: [motion]
      rows:
        - [yaw, 33, 397]
        - [pitch, 33, 412]
        - [roll, 20, 252]
  table_2:
    title: Movements by person
    decimals: 1
    published:
      columns: [person, "Time (min:s)", movements]
      rows:
        - [A, "18:37", 264]
        - [B, "14:04", 269]
        - [C, "17:26", 264]
        - [D, "14:02", 264]
  figure_4:
    title: Acceleration in each kind of movement
    caption: >-
      The movement of median size of each kind, after the low-pass filter; without ground truth,
      a detection. The paper shows cued
      sequences of three or four movements.
    alt: Three panels of forward, lateral and vertical acceleration around one yaw, one pitch and one roll.
  figure_5:
    status: redrawn
    title: Outline of the method
    alt: Flow chart in which a level head is tested for yaw, and a tilted head for pitch or roll.
  figure_6:
    title: Recall and precision by kind and by person
    caption: >-
      The paper's text gives only the overall values, drawn as lines. It reports that people
      differ, most of all in yaw.
    alt: Bar charts of recall and precision for each kind of movement and each person, with the published overall values as lines.
  figure_7:
    title: A turn that is detected
    caption: Of the correctly detected turns, the one nearest to the paper's example of 30°.
    alt: Forward acceleration and its variance around a detected turn, with the threshold.
  figure_8:
    title: A turn that is missed
    caption: >-
      Of the turns that are missed wholly or in part, the one nearest to 30°. The paper calls this
      its commonest error, and puts it down to a person whose turns accelerate little.
    alt: Forward acceleration and its variance around a missed turn, with the threshold.
  extra_mountings:
    title: How each sensor sat
    caption: >-
      Up is the sensor's axis nearest to vertical on a level head, and lean is how far off it is.
      Gravity is what the sensor reads at rest. Both are corrected. Forward and side are given, not
      found by the method.
    decimals: {lean_deg: 0, gravity_g: 2}
  extra_by_kind:
    title: Detection by kind
    caption: In the last two columns any overlap with a true movement of the same kind counts, still one to one.
    decimals: 1
    published:
      columns: [motion, recall_percent, precision_percent]
      key: [motion]
      rows:
        - [all, 83.0, 74.9]
  extra_by_person:
    title: Detection and turn direction by person
    decimals: 1
  extra_movement_outcomes:
    title: What became of the true movements
    caption: >-
      Each is counted under the first that fits. Merged: covered by a detection that another
      movement took. Confused: covered more by other kinds than by its own. Split: touched by
      several detections. Partial: touched by one that is too short. Missed: touched by none.
  extra_detection_outcomes:
    title: What the detections were
    caption: >-
      Each is counted under the first that fits. Fragment: on a true movement of its kind, but
      not its match. Confused: on one of another kind. Small: on a rotation that the gyroscope
      shows, but too small to count. Spurious: on none of these.
  extra_by_posture:
    title: What the level test costs
    caption: True movements, by how the level test saw the head while they lasted.
    decimals: 1
  extra_by_turn_size:
    title: Turns by size
    caption: The paper's targets stood 20° to 30° apart, so it had no turn under 20°.
    decimals: 1
  extra_direction_causes:
    title: Why a direction goes wrong
    caption: >-
      The paper's integration of the same correctly detected turns. The first row is the method.
      The others borrow from the gyroscope, so they are a diagnosis and not a result.
    decimals: 1
  extra_tilt_errors:
    title: Tilt angles
    caption: >-
      Over the correctly detected tilts. The end error is that of H4 and H5. The change error sets
      the detected change of tilt against the integral of the gyroscope, and is empty for events
      files.
    decimals: 1
    published:
      columns: [motion, end_error_deg]
      key: [motion]
      rows:
        - [pitch, 8.5]
        - [roll, 7.2]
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
  extra_curves:
    title: Recall against precision over the thresholds
    caption: >-
      Upper right is better. One threshold is changed at a time, and numbers mark the ends of two
      of the curves. People used for the variant's design are left out.
    alt: Curves of precision against recall for three thresholds of the paper's method and one of the adaptive variant, with the published point.
  extra_curve_points:
    title: The points of the curves
    decimals: {value: 2, recall_percent: 1, precision_percent: 1, f1_percent: 1}
  extra_methods:
    title: The adaptive variant beside the paper's method
    caption: >-
      On people who had no part in the variant's design. Chance is the F1 of the same detections
      moved round the recording in time. For strict F1, the true movement must also cover half of
      the detection. The length is that of a detection. The two tuned rows need two participants.
    decimals:
      recall_percent: 1
      precision_percent: 1
      f1_percent: 1
      chance_f1_percent: 1
      strict_f1_percent: 1
      median_length_s: 2
  extra_methods_by_kind:
    title: The two detectors by kind of movement
    caption: On the same people.
    decimals: 1
  extra_turn_angles:
    title: Estimated against true angle of a turn
    caption: A point for each correctly detected turn of the people who had no part in the design.
    alt: Two scatter plots of estimated against true turn angle, for the paper's method and the adaptive variant.
  extra_turn_errors:
    title: The error of a turn's angle
    caption: >-
      The mean size is also the error of always answering 0°. The last column is the median ratio
      of the estimated to the true angle.
    decimals: {mean_size_deg: 1, mean_error_deg: 1, median_error_deg: 1, estimate_over_true: 2}

readings:
  - kind: inconsistent
    point: Gravity is said to come from a median filter, but equation 5 is a moving mean.
    reading: The median. `baseline` selects the mean.
  - kind: silent
    point: The axes are not defined in the text. Positive speed is called a right turn, and looking up is negative.
    reading: >-
      Here x is forward, y left and z up, and looking up is positive. With the sensor on the right,
      forward speed is a left turn, so the paper's x must point backward. The side is a parameter.
  - kind: silent
    point: The variance threshold reads 102, with no unit. It may be a misprinted 10².
    reading: 102 mG². The table below tries 100 too.
  - kind: silent
    point: The low-pass filter has no cut-off or length.
    reading: 5 Hz, with a Hamming window of 0.8 s and no phase shift.
  - kind: silent
    point: The level test averages over “200 points (1 s) before and after”.
    reading: 1 s on each side, not 1 s in all.
  - kind: silent
    point: Short detections are dropped, by durations that were taken from the data and are not given.
    reading: 0.3 s for all three kinds, which is the paper's bound on the length of a turn.
  - kind: silent
    point: A correct detection is not defined.
    reading: >-
      One to one, of the same kind, and covering half of the true movement. We also report any
      overlap.
  - kind: silent
    point: The limit of 0.96 g is a tilt of 16°, so a tilt from upright starts inside “level”.
    reading: We keep the rule, and measure what it costs.
  - kind: silent
    point: The initial tilt is corrected from a rest, but not how, and the sensor's scale is not mentioned.
    reading: >-
      The axes are rotated and scaled so that the first still second reads (0, 0, 1) g. In
      `classyglass` no upright rest is marked, so the median of all rests is used.
