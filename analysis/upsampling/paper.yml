title: Upsampling inertial signals
citation:
  authors: [N. Yoshimura, T. Maekawa, D. Amagata, T. Hara]
  title: Upsampling Method for Wearable Inertial Sensors with Neural Networks
  original_title: ニューラルネットワークを用いたウェアラブル慣性センサのアップサンプリング手法
  note: In Japanese, accepted May 2020
data: >-
  A sensor on the left wrist at 1,000 Hz. Five people wrote characters in the air for about 106
  minutes (restored from 50 to 100 Hz), and seven used nine hand-held appliances for about 70 minutes
  (100 to 200 Hz). About 60 and 160 further minutes served for training only.

claims:
  U1:
    claim: The network has far less accelerometer error than linear interpolation
    short: Far less acceleration error
    measure: Reduction of MAE from Linear to Proposed
    paper_value: 77
    unit: "%"
    at_least: 38.5
    data_difference: Clapping, waving and other hand movements at 59.5 to 119 Hz, not handwriting.
    other_data: [classyglass, selfback, broad]
    tolerance: {absolute: 4, relative: 0}
  U2:
    claim: The network has far less gyroscope error than linear interpolation
    short: Far less gyroscope error
    measure: Reduction of MAE from Linear to Proposed
    paper_value: 57
    unit: "%"
    at_least: 28.5
    data_difference: Clapping, waving and other hand movements at 59.5 to 119 Hz, not handwriting.
    other_data: [classyglass, broad]
    tolerance: {absolute: 4, relative: 0}
  U3:
    claim: The network distorts the accelerometer's spectrum far less than linear interpolation
    short: Far less spectral distortion
    measure: Reduction of LSD from Linear to Proposed
    paper_value: 56
    unit: "%"
    at_least: 28
    data_difference: Other hand movements than handwriting, and the definition of LSD is our own.
    other_data: [classyglass, selfback, broad]
    tolerance: {absolute: 6, relative: 0, columns: {^(low|high)$: {absolute: 15, relative: 0}}}
  U4:
    claim: Predicting the residual beats predicting the sample with a dense network
    short: Residual beats dense network
    measure: Reduction of accelerometer MAE from Dense to Proposed
    paper_value: 95
    unit: "%"
    above: 0
    data_difference: Other hand movements than handwriting, and the scaling of both networks is our own.
    other_data: [nxp-fan]
    tolerance: {absolute: 5, relative: 0}
  U5:
    claim: Three axes as input are no better than one
    short: One axis is enough
    measure: Accelerometer MAE of Single over that of Proposed
    paper_value: 0.83
    decimals: 2
    at_most: 1.05
    data_difference: Clapping, waving and other hand movements at 59.5 to 119 Hz, not handwriting.
    other_data: [nxp-fan]
    tolerance: {absolute: 0.05, relative: 0}
  U6:
    claim: Upsampling with the network gives far less pose error than linear interpolation
    short: Far less pose error
    measure: Reduction of the MAE of roll and pitch from Linear to Proposed
    paper_value: 43
    unit: "%"
    at_least: 21.5
    data_difference: Four benchmark trials of a sensor at 47.6 to 95.2 Hz, not handwriting, and our own filter settings.
    tolerance: {absolute: 15, relative: 0.5, columns: {^(low|high)$: {absolute: 25, relative: 1}}}
  U7:
    claim: The network has far less error than linear interpolation on vibration
    short: Far less vibration error
    measure: Reduction of MAE from Linear to Proposed
    paper_value: 59
    unit: "%"
    at_least: 29.5
    data_difference: Three states of one fan with the sensor on it, not nine appliances felt at the wrist.
    tolerance: {absolute: 5, relative: 0}
  U8:
    claim: Upsampling wins back the recognition that the lower rate loses
    short: Lost recognition is regained
    measure: Share of the gap in F-measure between the two true rates that Proposed closes
    paper_value: 97
    unit: "%"
    at_least: 50
    data_difference: Three states of one fan, not nine appliances at the wrist, and lower rates than the paper's.
    tolerance: {absolute: 25, relative: 0}

choices:
  movements:
    title: the movements
    options: {all seven: all, the four without impacts: without_impacts}
    why:
      all seven: Section 4.3.1 credits the gain to sudden movements, so jolts belong in the test.
      the four without impacts: In section 4.1.1 people write in the air, where the hand strikes nothing.
    claims: [U1, U2, U3]
    alone: true
    quick: false
    after_results: [the four without impacts]
  bandwidth_hz:
    title: the sensor's bandwidth
    options: {as recorded: null, a 20 Hz low-pass: 20.0}
    why:
      as recorded: Section 3.1 assumes samples with no processing.
      a 20 Hz low-pass: >-
        Section 4.1 names the sensor and its rate, but not the filter inside it. Section 3.1 needs
        only that both rates share their samples, which they do behind such a filter too.
    claims: [U1, U2, U3]
    alone: true
    quick: false
    after_results: [a 20 Hz low-pass]
  floor_db:
    title: the floor of the spectra
    options: {−100 dB: -100.0, −80 dB: -80.0, −60 dB: -60.0, the resting noise: rest}
    why:
      −100 dB: Section 4.2 names LSD and does not define it. This floor only keeps the logarithm finite.
      −80 dB: Section 4.2 gives no floor, and any is as good a guess.
      −60 dB: Likewise.
      the resting noise: Section 4.2 gives no floor. This one leaves out what the sensor cannot measure.
    claims: [U3]
    after_results: [−80 dB, −60 dB, the resting noise]
  moving_g:
    title: the frames that count
    options: {all: 0.0, those with movement: 0.02}
    why:
      all: Section 4.2 leaves out no frame.
      those with movement: The recordings of section 4.1.1 are of writing, and may hold little rest.
    claims: [U3]
    after_results: [those with movement]
  acc_noise_g_per_root_hz:
    title: the Kalman filter's accelerometer noise
    options: {our usual level: 0.005, a tenth: 0.0005, ten times as much: 0.05}
    why:
      our usual level: Section 4.3.2 gives no setting of its filter.
      a tenth: Likewise. The filter then trusts the accelerometer more.
      ten times as much: Likewise. It then trusts the gyroscope more.
    claims: [U6]
    after_results: [a tenth, ten times as much]

items:
  figure_1:
    title: A tap at the low and the high rate
    caption: >-
      The sharpest jolt in a recording labelled as tapping, or in the main data if there is none.
      The paper's figure shows a tap on the arm, whose peak one axis misses at the low rate.
    alt: Three axes of acceleration around a jolt, at the low rate above and the high rate below.
  figure_2:
    status: redrawn
    title: The upsampling method
    caption: (a) The samples from which one missing sample is estimated. (b) The two parts of the estimate.
    alt: >-
      A row of measured and missing samples with a window of 32 marked, and a flow chart in which
      linear interpolation and a network's residual are added.
  figure_3:
    status: redrawn
    title: The network
    caption: >-
      Drawn from the layers of the model that this chapter trains. k7n32s1 is a convolution with a
      kernel of 7, 32 filters and a stride of 1. A ReLU follows each convolution, after the batch
      normalisation (BN) where there is one.
    alt: A branch of one convolution block and a branch of three, joined into one linear output.
  table_1:
    title: The vibrating objects
    caption: >-
      Aliased is the share of a class's power above half the low rate, as a median over blocks of
      10 s of its test data.
    decimals: 1
    published:
      columns: [id, object]
      rows:
        - [A, blender]
        - [B, drill]
        - [C, screwdriver]
        - [D, fun]
        - [E, handy blender]
        - [F, handy vacuum]
        - [G, pepper mill]
        - [H, shaver]
        - [I, toothbrush]
      note: The paper's “fun” is the fan of its Table 6.
  table_2:
    title: Upsampling errors on hand movement
    caption: Acc is the accelerometer and gyr the gyroscope. Errors are pooled over all test samples and axes.
    decimals: {acc_mae_g: 5, acc_lsd_db: 2, gyr_mae_dps: 3, gyr_lsd_db: 2}
    published:
      columns: [method, acc_mae_g, acc_lsd_db, gyr_mae_dps, gyr_lsd_db]
      key: [method]
      rows:
        - [Proposed, 0.00241, 2.70, 0.422, 2.82]
        - [Single, 0.00200, 2.44, 0.431, 2.92]
        - [Dense, 0.04848, 10.34, 23.016, 18.13]
        - [Linear, 0.01066, 6.20, 0.991, 4.74]
  figure_4:
    title: An example of upsampled hand movement
    caption: >-
      Of all test windows of this length, the one at the 95th percentile of Linear's accelerometer
      error. The network's result played no part in the choice.
    alt: True samples of each axis of each sensor, with the lines of Linear and Proposed.
  table_3:
    title: Upsampling errors by person
    caption: MAE of the accelerometer in g and of the gyroscope in °/s, for each person who was tested.
    decimals: {proposed_g: 5, linear_g: 5, proposed_dps: 3, linear_dps: 3}
    published:
      columns: [person, proposed_g, linear_g, proposed_dps, linear_dps]
      rows:
        - [A, 0.00395, 0.01651, 0.635, 1.409]
        - [B, 0.00158, 0.00808, 0.266, 0.879]
        - [C, 0.00116, 0.00526, 0.292, 0.524]
        - [D, 0.00131, 0.00595, 0.297, 0.685]
        - [E, 0.00158, 0.00786, 0.283, 0.703]
  table_4:
    tolerance: {relative: 0.5}
    title: Errors of the estimated pose
    caption: >-
      Roll and pitch against those that the same filter gives on the true high-rate signal. Tilt is
      the mean angle between the two estimates of “up”; unlike roll, it does not blow up when pitch
      nears 90°.
    published:
      columns: [method, mae_deg, MSE (deg²)]
      key: [method]
      decimals: 2
      rows:
        - [Linear, 6.87, 306.18]
        - [Proposed, 3.93, 167.24]
  figure_5:
    title: An example of the estimated pose
    caption: >-
      The test window at the 95th percentile of Linear's pose error. The lower panels show each
      method's difference from the reference.
    alt: Roll and pitch over time from the true, Linear and Proposed signals, with their errors below.
  table_5:
    title: Upsampling errors on vibration
    decimals: {mae_mg: 2, lsd_db: 2}
    published:
      columns: [method, MAE, LSD]
      key: [method]
      decimals: 1
      rows:
        - [Proposed, 6.5, 8.5]
        - [Single, 6.2, 7.9]
        - [Dense, 11.8, 10.0]
        - [Linear, 15.8, 12.4]
        - [Spline, 18.6, 18.2]
      note: The paper gives no units, so only ratios can be compared.
  table_6:
    title: Upsampling errors by object
    caption: Ours are MAE in thousandths of g.
    decimals: 2
    published:
      columns: [object, proposed, single, dense, spline, linear]
      decimals: 1
      rows:
        - [blender, 12.9, 12.2, 16.4, 48.9, 39.6]
        - [drill, 10.7, 10.5, 12.6, 16.1, 14.4]
        - [screwdriver, 2.2, 2.2, 9.4, 2.2, 2.1]
        - [fan, 3.9, 4.0, 9.7, 7.0, 6.0]
        - [handy blender, 4.0, 4.0, 12.5, 3.4, 3.5]
        - [handy vacuum, 8.9, 8.4, 15.8, 34.1, 31.1]
        - [pepper mill, 2.1, 2.2, 6.9, 2.0, 2.0]
        - [shaver, 2.0, 2.1, 11.3, 1.9, 1.9]
        - [toothbrush, 7.5, 6.1, 12.3, 32.9, 26.3]
      note: The paper gives no unit.
  figure_6:
    title: An example of strong vibration
    caption: >-
      The class with the largest error under Linear, in its window of median error. The paper shows
      a toothbrush, whose fast vibration the network restores.
    alt: True x acceleration of a strong vibration, with Linear's line above and Proposed's below.
  figure_7:
    title: An example of weak vibration
    caption: >-
      The class with the smallest error under Linear, in its window of median error. The paper shows
      a pepper mill, to whose smooth signal Dense adds noise.
    alt: True x acceleration of a weak vibration, with Proposed's line above and Dense's below.
  table_7:
    tolerance: {relative: 0, absolute: 0.02}
    title: Recognition of the object in use
    caption: Means over the classes. Each forest is trained and tested on the same kind of signal.
    decimals: 3
    published:
      columns: [signal, precision, recall, F-measure]
      key: [signal]
      rows:
        - [Low rate, 0.736, 0.728, 0.728]
        - [Proposed, 0.837, 0.830, 0.830]
        - [Single, 0.813, 0.795, 0.796]
        - [High rate, 0.844, 0.830, 0.833]
      note: The paper's two rates are 100 and 200 Hz.
  extra_recognition:
    tolerance: {relative: 0, absolute: 0.02}
    title: Recognition as both rates are halved
    caption: >-
      F-measures. The halving stops at the first pair whose true signals differ by 0.02, and U8 is
      judged there.
    decimals: {low_rate_hz: 1, high_rate_hz: 1, gap: 3, at_low_rate: 3, at_high_rate: 3, after_linear: 3, after_proposed: 3}
  extra_smoothness:
    title: The gain against the movement and the bandwidth
    caption: >-
      Accelerometer MAE. Spline and Makima, SciPy's modified Akima curve, need no training. The
      lower panels test half of the data; behind a filter, Proposed is trained on the other half.
    alt: >-
      Each method's reduction of error from linear interpolation, for each movement and for ever
      stronger low-pass filters, beside the paper's.
  extra_movements:
    title: The gain by movement
    caption: Reductions of accelerometer MAE from Linear.
    decimals: {linear_mae_mg: 2, spline_percent: 1, makima_percent: 1, proposed_percent: 1}
  extra_bandwidth:
    title: The gain by bandwidth
    caption: >-
      The same behind a causal second-order Butterworth filter, on half of the data. The first
      rows have no filter. Proposed is trained on all movements.
    decimals: {bandwidth_hz: 0, linear_mae_mg: 2, spline_percent: 1, makima_percent: 1, proposed_percent: 1}
  extra_rivals:
    title: The trained methods against the best untrained one
    caption: >-
      Reductions of MAE with paired 95% intervals. The rival is the best of Linear, Spline and Makima
      on the test data, which favours it.
    alt: For each data set and sensor, four trained methods' gains over the best interpolator.
  extra_networks:
    title: Every network that is tested
    caption: >-
      Error is the test MAE in percent of Linear's. The data check is the mean size of the training
      samples plus that of their steps. `compendium verify upsampling --spot` draws from this list.
    decimals: {data_check: 4, error_percent: 1}
    tolerance: {relative: 1.0e-9, absolute: 0, columns: {error_percent: {relative: 0.5, absolute: 0}}}  # as wide as Dense needs
  extra_protocol:
    title: What was trained and tested
    caption: Minutes of training are those of one fold, and minutes of test those of all folds that were run.
    decimals: 1
  extra_drift:
    tolerance: {relative: 0.5}
    title: Where the pose error comes from
    caption: >-
      Drift is the gyroscope's error averaged over each second, and only then made absolute. Each tilt
      is the error when that sensor alone is upsampled, and the other is the true signal.
    decimals: 3
  extra_learning:
    title: Learning curves
    caption: >-
      MAE on the validation data during training, pooled over axes and folds. The learning rate falls
      to zero, so a curve flattens at its end under any budget; the next table is the fairer check.
    alt: Validation error relative to linear interpolation against training steps, for each data set and sensor.
  extra_budget:
    title: Proposed under other training budgets
    caption: >-
      Reduction of test MAE from Linear, for the x axes of the first fold of the main data. Each row is
      trained afresh.
    decimals: 1
  extra_settings:
    tolerance: {relative: 0.25}  # training at the highest learning rate is unstable
    retired: true  # the notebook shows it only with compare_settings
    title: Proposed under other learning and dropout rates
    caption: >-
      The accelerometer's x axis, on the validation data of the first fold of the main data.
    decimals: {learning_rate: 4, dropout: 1, validation_mae_mg: 2, linear_mae_mg: 2}
  extra_baselines:
    tolerance: {absolute: 5, relative: 0.15}
    title: Every method's reduction of MAE from Linear
    caption: In percent. Higher is better, and a negative value is worse than Linear.
    decimals: 1
  extra_baselines_lsd:
    tolerance: {absolute: 10, relative: 0.15}
    title: Every method's reduction of LSD from Linear
    caption: In percent.
    decimals: 1
  extra_contest:
    tolerance: {absolute: 5, relative: 0.5}
    title: The trained methods against the best untrained one, in figures
    caption: >-
      Reductions of MAE from the rival's, in percent, with paired 95% intervals. All but Blend are
      trained on other people, trials or sessions of the same data set.
    decimals: 1
  extra_unseen:
    tolerance: {absolute: 2, relative: 0.1, columns: {_(low|high)$: {absolute: 4, relative: 0.1}}}
    title: The blend on data sets left out of its training, at each rate
    caption: >-
      Reductions of MAE in percent, with paired 95% intervals: the best interpolator's from Linear,
      Blend's from that rival's, and Blend's from each interpolator's. Blend's design was chosen
      on these tests, except the fan's. On your own or simulated data, it is the reference run's.
    decimals: 1
  extra_seeds:
    title: Proposed from several training seeds
    caption: Reductions from Linear on the x axes of the first fold of the main data. The first two are the accelerometer's.
    decimals: 1
  extra_stored:
    title: The reference run's stored models on these data
    caption: >-
      The MAE on the first few test stretches of each accelerometer, and the mean distance from
      Linear's estimates, both in percent of Linear's MAE. The models have met the public data, so
      this is a check of the files and not a test of the methods.
    decimals: 2
    tolerance: {relative: 0.0001, absolute: 0.0001}
  extra_first_steps:
    title: Each network after its first three steps
    caption: >-
      The same two measures, on one stretch. So few steps come out alike on every processor, and
      differently after any change to a network's design.
    decimals: 2
    tolerance: {relative: 0.005, absolute: 0.001}
  extra_speed:
    title: Size and speed of the models
    caption: >-
      For the three axes of one accelerometer, on one thread of the processor. Training times are those
      of the run that first trained the model.
    timing: true
  extra_optical:
    title: Pose against an independent reference
    caption: >-
      The mean angle between the estimated and the true “up”, at the low-rate samples that have a true
      pose. Low rate runs each filter on the measured samples alone.
    decimals: 2
  extra_fourfold:
    title: Twofold and fourfold upsampling
    caption: >-
      The accelerometer of the first fold of the main data, restored to the same high rate from every
      second and from every fourth sample. Gains are reductions of MAE from Linear.
    decimals: {twofold_mae_mg: 2, twofold_gain_percent: 1, fourfold_mae_mg: 2, fourfold_gain_percent: 1}

readings:
  - kind: inconsistent
    point: The text gives a stride of 2 for all three layers of a block, but Figure 3's caption shows a stride of 1.
    reading: Strides of 1, 1 and 2. The text itself says that the third layer is the one that shortens the signal.
  - kind: inconsistent
    point: The window is written with 2w + 1 samples, and said to hold 32.
    reading: 32 samples, 16 on each side.
  - kind: inconsistent
    point: The text reports 80 to 90% less accelerometer error than Linear, but Table 2 gives 77%.
    reading: We take every published value of a claim from the tables.
  - kind: inconsistent
    point: The means of Table 3's rows are not Table 2's values.
    reading: >-
      All four columns fit if Table 2 pools samples and person A gave about two fifths of them. We
      pool samples too.
  - kind: inconsistent
    point: The means of Table 6's rows are not Table 5's values.
    reading: The objects may have been used for unequal times. We pool samples.
  - kind: inconsistent
    point: The text discusses Spline on handwriting, but Table 2 has no row for it.
    reading: We include it, as a cubic spline.
  - kind: inconsistent
    point: The letters A to X, ten digits and four symbols are said to make 40 characters.
    reading: They make 38. Nothing here depends on it.
  - kind: inconsistent
    point: The text puts the high rate in the upper row of Figure 1, and the caption puts it in the lower.
    reading: We follow the caption.
  - kind: silent
    point: No activation, padding or scaling is given.
    reading: >-
      ReLU, and padding that keeps the length. Proposed and Single centre each window and divide it
      by its own mean change between samples. Dense, which must predict the level too, is
      standardised by the training data. U4 compares the two designs whole, scaling included.
  - kind: silent
    point: No learning rate, dropout rate, batch size or length of training is given.
    reading: >-
      The peak learning rate and the dropout rate were checked against five other pairs on the
      validation person of the first fold of `fallalld`, who is tested in another fold;
      `-p compare_settings true` repeats that. All networks share them. The batch size, the schedule (a brief rise, then a fall to zero) and every other
      setting are fixed, not tuned.
  - kind: silent
    point: The paper does not say over which samples the MAE is taken.
    reading: The estimated ones. Counting the measured ones too would halve every MAE and change no ratio.
  - kind: silent
    point: LSD is not defined.
    reading: >-
      The equation above, on Hann-windowed frames of `frame_s` that overlap by half, with power
      densities held above `floor_db`. LSD counts a faint band as much as a strong one, so a smooth
      estimate that leaves out the sensor's noise scores badly, and one that adds noise can score well.
  - kind: silent
    point: Tables 5 and 6 have no units.
    reading: We give ours, and compare ratios only.
  - kind: silent
    point: The Kalman filter's state and noise are not given.
    reading: >-
      A quaternion that the gyroscope turns and the accelerometer corrects, with no bias state. The
      two noise levels are not tuned, and are the same for every method.
  - kind: silent
    point: The MFCCs, the forest and the signal on which it is trained are not described.
    reading: >-
      13 coefficients from 20 mel bands for each axis, windows that do not overlap, and 100 trees. A
      forest learns from its training sessions as upsampled by the method under test.
  - kind: correction
    point: We first judged U8 only at the paper's rates, where the fan is recognised as well at either.
    reading: >-
      We halve both rates until the true signals differ, before training any network for them. As in
      section 4.2, those networks train on every offset of the thinned signal.
    after_results: true
  - kind: correction
    point: We first tried no other reading of the movements or of the sensor's bandwidth.
    reading: >-
      Both are now choices, and both favour the paper. Each needs its own networks, so it is tested
      on one half of the people and trained on the other. Our filter also smooths the sensor's
      noise and rounding, which a real sensor would add again behind it.
    after_results: true

# Training is exact for one seed on one machine. Another processor rounds differently, and the
# difference grows over the steps as that between two seeds would. So the tolerances of U1 to U3 are
# about three times the spans of `extra_seeds`. The others are set from a whole training with other CPU
# kernels, except U8's, which is a guess. The ends of an interval over four recordings move most.
# `extra_stored` and `extra_first_steps` are the tight checks.
tolerance:
  relative: 0.1
  absolute: 0.0001
  columns: {_percent: {absolute: 5, relative: 0}}
