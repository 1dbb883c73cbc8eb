title: Head motion from one accelerometer
citation:
  authors: [Y. Morimoto, T. Nishino, C. Miyajima, N. Kitaoka, K. Takeda]
  title: Measurement of Head Motion Using Wireless Acceleration Sensor
  original_title: 無線加速度センサを用いた頭部運動の計測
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
    other_data: [classyglass-restless]
  H2:
    claim: Most detections are real movements
    short: Most detections are right
    measure: Precision, the share of detections that are correct
    paper_value: 74.9
    unit: "%"
    at_least: 64.9
    data_difference: The head makes many small rotations between movements, and those under 10° do not count.
    other_data: [classyglass-restless]
  H3:
    claim: The direction of a turn is nearly always right
    short: Turn direction is right
    measure: Share of correctly detected turns that get the true direction
    paper_value: 98.7
    unit: "%"
    at_least: 88.7
    data_difference: Natural turns, with a sensor whose mounting is inferred from the signals.
    other_data: [classyglass-restless]
  H4:
    claim: The angle of a pitch is found to within about ten degrees
    short: Pitch angle is accurate
    measure: Mean absolute error of a correctly detected pitch's end angle, or of its change where only a gyroscope gives the truth
    paper_value: 8.5
    unit: "°"
    at_most: 12.5
    data_difference: The change of tilt is judged against a gyroscope, not the end angle against a scale, so a sensor that has slipped goes unnoticed.
    other_data: [classyglass-restless, broad]
  H5:
    claim: The angle of a roll is found to within about ten degrees
    short: Roll angle is accurate
    measure: Mean absolute error of a correctly detected roll's end angle, or of its change where only a gyroscope gives the truth
    paper_value: 7.2
    unit: "°"
    at_most: 11.2
    data_difference: These people seldom roll their heads, and the method finds few of those rolls.
    other_data: [classyglass-restless, broad]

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
      On the main data. A pattern is a pair of cued angles. Where some recordings have ground truth,
      only those are counted.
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
      Each filtered axis, less its value at the start. A gyroscope shows what else the head did. The
      examples are of median size among large movements between pauses, or else detections.
    alt: The change of forward, lateral and vertical acceleration around one yaw, one pitch and one roll, above the angular speeds.
  figure_5:
    status: redrawn
    title: Outline of the method
    alt: Flow chart in which a level head is tested for yaw, and a tilted head for pitch or roll.
  figure_6:
    title: Recall and precision by kind and by person
    caption: >-
      On the main data. The paper's text gives only the overall values, drawn as lines. It reports
      that people differ, most of all in yaw.
    alt: Bar charts of recall and precision for each kind of movement and each person, with the published overall values as lines.
  figure_7:
    title: A turn that is detected
    caption: Of the correctly detected turns, the one nearest to the paper's example of 30°.
    alt: Forward acceleration and its variance around a detected turn, with the threshold.
  figure_8:
    title: A turn that is missed
    caption: >-
      Of the turns that are missed wholly or in part, the one nearest to 30°. The paper calls this
      its commonest error.
    alt: Forward acceleration and its variance around a missed turn, with the threshold.
  extra_mountings:
    title: How each sensor sat
    caption: >-
      Up is the sensor's axis nearest to vertical on a level head, and lean is how far off it is.
      Gravity is what the sensor reads at rest. Both are corrected. Forward and side are given, and
      checked: ahead and outward are where a gyroscope puts the sensor, from the axis of a turn.
      They are empty where the mounting was not checked.
    decimals: {lean_deg: 0, gravity_g: 2, ahead_m: 3, outward_m: 3}
  extra_obstacles:
    title: What stands in the method's way, on each data set
    caption: >-
      A spin is a turn of over 180°, which takes the whole body. Like the paper's: 20° or more,
      between pauses. Barred: a tilt of a level head, or a turn of a tilted one.
      False on small rotations: the share of false detections that lie on a rotation too
      small to count. True ends: the paper's integration, over the start and end that the gyroscope gives.
    decimals: 1
  extra_by_kind:
    title: Detection by kind
    caption: In the last two columns any overlap with a true movement of the same kind counts, which the paper rules out.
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
  extra_tilts_by_data:
    title: The error of a tilt, and what it rests on
    caption: >-
      Only the tilts that the method finds are judged, and fewer than 20 give no verdict. Against a
      gyroscope, the error includes that of the detection's start and end.
    decimals: 1
  extra_tilt_errors:
    title: Tilt angles
    caption: >-
      Over the correctly detected tilts. With an events file, H4 and H5 use the end error. With a
      gyroscope they use the change error, against its integral. The end error is then no test,
      since its reference is a filter that the same accelerometer feeds.
    decimals: 1
    published:
      columns: [motion, end_error_deg]
      key: [motion]
      rows:
        - [pitch, 8.5]
        - [roll, 7.2]
  extra_optical_errors:
    title: Tilt angles against cameras
    caption: >-
      The slow rotations of `broad`, most of them half turns. The gyroscope gives each rotation's
      start and end, so only the angle is tested. The other tilt is that about the other level axis,
      at the end of the rotation with the largest error.
    decimals: 1
  extra_curves:
    title: Recall against precision over the thresholds
    caption: >-
      Each column changes one threshold. Above, precision against recall, where upper right is
      better. Below, the same points against the threshold. The four whose scores guided our designs are left out.
    alt: For three thresholds of the paper's method and one of the adaptive variant, precision against recall with the published point, and both against the threshold.
  extra_curve_points:
    title: The points of the curves
    decimals: {value: 2, recall_percent: 1, precision_percent: 1, f1_percent: 1}
  extra_detectors:
    title: The paper's method, its strongest rivals and the learned detector
    caption: >-
      With 95% intervals over people. No one is scored by a network or a setting that was fitted to
      them. Fresh people, where the run has them, were added after every design had been fixed.
      Chance's F1 is that of the same detections, moved round the recording in time.
    alt: For six detectors, F1 under the strict and the half match, and the share of right turn directions, each beside chance.
  extra_fresh_rivals:
    title: The detectors on the fresh people
    caption: >-
      Everything is trained and tuned on `classyglass`, the rules and the retuned learned detector
      once for each match. The learned detector is the whole model, as `apply` uses it. Directions
      are those of the turns that each detector finds. The last two columns are the learned
      detector's leads in F1 and in direction. Their paired intervals leave out the luck of training.
    decimals: 1
    tolerance: &trained {absolute: 5}  # rounding differs between processors, and training spreads it
  extra_methods_by_kind:
    title: The detectors by kind of movement
    caption: Under the half match, on the fresh people if the run has them, and else on those left out in turn.
    tolerance: {absolute: 30}  # one of a few rolls is more than 10 points
    decimals: 1
  extra_rivals:
    title: The detectors on people who are left out in turn
    caption: >-
      As for the fresh people, but each person is scored by one network, and by settings that were
      tuned on the others. Our designs were shaped with all of `classyglass` in view, so their
      scores on it may be too high. U01, U02, U13 and U14 guided them, and are not scored. The
      retuned learned detector was added after the scores of the other eight had been seen.
    decimals: 1
    tolerance: *trained
  extra_simulated_wearers:
    simulated: true
    title: The detectors on simulated wearers, with and without pauses
    caption: >-
      Simulated, whatever the data of this run. F1 pooled over seeds, with a 95% interval over
      wearers. Here the retuned method and the one threshold are tuned on other simulated wearers
      who keep moving. The network was trained on others from the same simulator, so expect less of it on a real head.
      Fast wearers make most of the movements. A slow shake, of a second or more from side to side,
      reads like a slight nod, and is often missed.
    alt: F1 of five detectors at 50 Hz and 200 Hz, for cued movements and for shaking, nodding and tilting.
  extra_simulated_scores:
    simulated: true
    title: The scores on simulated wearers
    caption: >-
      Simulated, whatever the data of this run. Low and high are the ends of F1's interval. The last
      column weighs each wearer alike, however many movements they make.
    tolerance: *trained
    decimals: 1
  extra_turn_angles:
    title: Estimated against true angle of a turn
    caption: A point for each correctly detected turn, of the fresh people if the run has them. Left is positive.
    alt: Scatter plots of estimated against true turn angle, one for each detector.
  extra_turn_errors:
    title: The error of a turn's angle
    caption: >-
      On the fresh people if the run has them. The mean size is also the error of always answering
      0°. The last column is the median ratio of the estimated to the true angle.
    tolerance: {absolute: 0.1, relative: 0.2}
    decimals: {mean_size_deg: 1, mean_error_deg: 1, median_error_deg: 1, estimate_over_true: 2}

choices:
  cutoff_hz:
    title: the filter's cut-off
    options: {5 Hz: 5.0, 2 Hz: 2.0, 10 Hz: 10.0}
    why:
      5 Hz: Section 3 names an FIR low-pass filter, and no cut-off. This one passes the shortest turn of section 3.1, which lasts 0.3 s.
      2 Hz: Section 3 asks only that noise be removed. This one still passes movements of half a second or more.
      10 Hz: Section 3 allows a filter that removes less, at the paper's rate of 200 Hz.
    after_results: [2 Hz, 10 Hz]
  shortest_factor:
    title: the shortest detection
    options: {0.3 s: 1.0, 0.15 s: 0.5, 0.6 s: 2.0}
    why:
      0.3 s: Section 3.1 drops detections shorter than the shortest movement of each kind, and says only that no turn took under 0.3 s.
      0.15 s: Section 3.1 gives no bound for tilts, and takes its bounds from the data. Free movements can be briefer than cued ones.
      0.6 s: The 0.3 s of section 3.1 is a lower bound, so the shortest movement may have been longer.
    not_on: [broad]
    after_results: [0.15 s, 0.6 s]
  baseline:
    title: the estimate of gravity in a turn
    options: {median: median, mean: mean}
    why:
      median: The text of section 3.2 says “median filter”.
      mean: Equation 5, in section 3.2, is a moving mean.
    claims: [H3]
  scored:
    title: which movements are scored
    options: {all: all, 20° or more between pauses: paper_like}
    why:
      all: Equations 8 and 9, in section 4.1, count every movement and every detection.
      20° or more between pauses: The movements of section 2.2 were cued one at a time, and the targets of a turn stood 20° to 30° apart.
    after_results: [20° or more between pauses]
  true_angle_deg:
    title: the least true movement
    options: {10°: 10.0, 20°: 20.0}
    why:
      10°: Section 4.1 gives no least size for a movement. This one is below every step that section 2.2 names.
      20°: It is the smallest turn of section 2.2.
    after_results: [20°]

ruled_out:
  - parameter: correct_if
    title: the rule for a correct detection
    options: {any overlap: overlap}
    why: >-
      Section 4.2 counts a movement that is detected only in part as an error. We first listed this
      setting as an option, and took it out after seeing that it favours the paper's recall.

readings:
  - kind: correction
    after_results: true
    point: >-
      We first judged H4 and H5 against an orientation filter. It takes its vertical from the
      accelerometer under test, so the two shared their errors.
    reading: >-
      Against a gyroscope, the change of tilt over a movement is judged, by the gyroscope's integral
      alone. An events file or cameras give an independent end angle, which is the paper's measure.
  - kind: silent
    after_results: true
    point: The paper's movements were cued, one at a time. It does not say how small or how close together a movement may be.
    reading: >-
      All count. With `scored` set to `paper_like`, only those of 20° or more with no other movement
      within 0.5 s do, and a detection that lies only on other rotations is left out.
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
    reading: 102 mG². The table of threshold curves has 100 too.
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
    point: A correct detection is not defined, but section 4.2 counts a partly detected movement as an error.
    reading: One to one, of the same kind, and covering half of the true movement.
  - kind: silent
    point: The limit of 0.96 g is a tilt of 16°, so a tilt from upright starts inside “level”.
    reading: We keep the rule, and measure what it costs.
  - kind: silent
    point: The initial tilt is corrected from a rest, but not how, and the sensor's scale is not mentioned.
    reading: >-
      The axes are rotated and scaled so that the first still second reads (0, 0, 1) g. On the
      public heads no upright rest is marked, so the median of all rests is used.
