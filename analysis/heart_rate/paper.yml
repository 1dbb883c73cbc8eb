title: Heart rate during walking
citation:
  authors: [M. Sumida, T. Mizumoto, K. Yasumoto]
  title: A Method for Estimating Heart Rate during Walking with Smartphone
  original_title: スマートフォンを用いた歩行時心拍数推定法
  journal: IPSJ Journal
  volume: 55
  number: 1
  pages: 399-412
  year: 2014
data: >-
  Eighteen people in their twenties each walked five outdoor routes of 1.1 to 1.7 km, with a phone
  at the waist (acceleration at 50 Hz, and position) and a chest strap. Elevation came from a city
  map. A questionnaire put them into three categories of exercise habit, of 5, 11 and 2 people.

# The searches stop at a threshold, so another machine's rounding can move their last steps.
tolerance: {relative: 0.02, absolute: 0.05}

claims:
  R1:
    claim: Heart rate is predicted to within 7 bpm
    short: Within 7 bpm
    measure: MAE of each walk, trained on all the other walks (RS11)
    paper_value: 6.37
    unit: bpm
    decimals: 2
    at_most: 7
    data_difference: Level walks that do not start from a seated rest, with speed from cadence; and one runner's hills, with no resting rate.
    other_data: [hill-runs]
  R2:
    claim: A new person's heart rate is predicted to within 7 bpm
    short: Holds for new people
    measure: MAE of each walk, trained on the other people's walks (RS10)
    paper_value: 6.55
    unit: bpm
    decimals: 2
    at_most: 7
    data_difference: Walks at changing cadence with no gradient, and everyone follows one protocol.
  R3:
    claim: Estimated oxygen uptake lowers the error by about 10 bpm
    short: Uptake gains 10 bpm
    measure: MAE without uptake minus MAE with it; the criterion is half the published gain
    paper_value: 10.34
    unit: bpm
    decimals: 2
    at_least: 5.17
    data_difference: The walks are level and the hills are one runner's. On both, the gain includes what pinning costs a network without uptake.
    other_data: [hill-runs]
  R4:
    claim: Parameters by category of exercise habit lower the error
    short: Categories lower the error
    measure: MAE with one set of parameters (setting 1) minus MAE with a set for each category (setting 4)
    paper_value: p < 0.05
    unit: bpm
    decimals: 2
    above: 0
    data_difference: No exercise habit is recorded; the value is for three groups by resting rate.
  R5:
    claim: Normalising heart rate lowers the error
    short: Normalising lowers the error
    measure: MAE of a network trained on heart rate as it is, minus MAE with normalisation and pinning
    paper_value: p < 0.01
    unit: bpm
    decimals: 2
    above: 0
    data_difference: Walks do not start from a seated rest, and the runs have no resting rate.
    other_data: [hill-runs]

choices:
  starting_rate:
    title: the starting rate
    options:
      the resting rate: resting
      the first 5 s: first_seconds
    why:
      the resting rate: Sections 4.3 and 5.1 start a prediction from the seated resting rate.
      the first 5 s: >-
        Section 4.3 gives the same name to the first value of a training curve, and our walks do not
        start from a seated rest.
    not_on: [hill-runs]
  resting_minutes:
    title: the resting minutes
    options:
      the median 3 min: median
      the lowest 3 min: lowest
    why:
      the median 3 min: Section 5.1 measures 3 min of sitting, and picks no best ones.
      the lowest 3 min: Section 5.1 measures at rest, and our still minutes follow a walk.
    not_on: [hill-runs]
    after_results: [the median 3 min, the lowest 3 min]
  fit:
    title: the fit of the uptake
    options:
      the best block: best_block
      all blocks: all_blocks
      the paper's values: table_4
    why:
      the best block: Section 4.2 keeps the values of the block whose slope is matched best.
      all blocks: Section 4.2 matches slopes in blocks, and one slope cannot determine four values.
      the paper's values: Section 5.3.2 takes them from Table 4.
  hidden_units:
    title: the network's size
    options: {three units: 3, one unit: 1, eight units: 8}
    why:
      three units: Section 3.3 gives no size. Three is about the number of inputs.
      one unit: The smallest network with the hidden layer of section 3.3.
      eight units: Twice the four inputs of section 5.2.3.
    quick: false

ruled_out:
  - parameter: starting_rate
    title: the starting rate
    options: {the first window's mean: first_window}
    why: >-
      It reads the answer, since that mean is one of the values to be predicted. It was named, and
      later ruled out, after results had been seen. That counts against the paper's claims.
  - parameter: step_length_m
    title: the step length
    options: {0.6 m: 0.6, 0.8 m: 0.8}
    why: >-
      Ms multiplies the speed, so another step length gives the same model with another Ms. It only
      moves the point from which the fit searches. It was ruled out after results had been seen.

items:
  table_1:
    status: restated
    title: The Borg scale
    caption: The rating is about a tenth of the heart rate. The wording is translated from the Japanese.
    published:
      columns: [rating, perceived_exertion]
      rows:
        - [7, "Very, very light"]
        - [9, Very light]
        - [11, Light]
        - [13, Somewhat hard]
        - [15, Hard]
        - [17, Very hard]
        - [19, "Very, very hard"]
      note: The scale runs from 6 to 20, and its even ratings have no words.
  table_2:
    title: Heart rate by category and route
    caption: In bpm. Ours are each walk's lowest, highest and mean window, averaged over the walks. The routes are not the paper's. Without stated habits, our categories are groups by resting rate.
    decimals: 1
    published:
      columns: [category, measure, A, B, C, D, E]
      key: [category, measure]
      rows:
        - ["1", Lowest, 99.0, 106.9, 104.7, 99.2, 105.5]
        - ["1", Highest, 151.6, 148.6, 137.4, 137.3, 127.3]
        - ["1", Range, 52.5, 41.7, 32.8, 38.1, 21.9]
        - ["1", Mean, 125.1, 125.9, 119.9, 123.9, 117.6]
        - ["2", Lowest, 87.9, 96.5, 92.7, 96.3, 100.8]
        - ["2", Highest, 134.3, 131.2, 124.6, 133.8, 122.2]
        - ["2", Range, 46.4, 34.7, 31.9, 37.6, 21.4]
        - ["2", Mean, 113.0, 112.8, 108.3, 118.4, 112.3]
        - ["3", Lowest, 78.2, 87.6, 87.2, 81.4, 80.8]
        - ["3", Highest, 108.7, 113.5, 106.3, 113.0, 99.8]
        - ["3", Range, 30.5, 25.9, 19.2, 31.6, 19.0]
        - ["3", Mean, 95.4, 96.7, 96.1, 96.0, 88.4]
  table_3:
    title: MAE by person and route
    caption: In bpm, for RS11. The people and routes of the two tables are not the same. Without stated habits, our categories are groups by resting rate.
    decimals: 2
    published:
      columns: [person, category, A, B, C, D, E, mean]
      rows:
        - [s1, "1", 7.13, 9.28, 4.16, 10.89, 1.56, 6.60]
        - [s2, "1", 15.07, 5.24, 4.73, 16.24, 3.00, 8.86]
        - [s3, "1", 4.64, 5.91, 4.00, 10.15, 8.40, 6.62]
        - [s4, "1", 5.41, 5.35, 7.64, 5.05, 2.39, 5.17]
        - [s5, "1", 3.23, 4.42, 4.16, 4.14, 5.42, 4.27]
        - [Mean, "1", 7.10, 6.04, 4.94, 9.29, 4.15, 6.40]
        - [s6, "2", 5.80, 2.92, 3.05, 9.45, 3.93, 5.03]
        - [s7, "2", 4.44, 10.52, 4.44, 4.83, 6.33, 6.11]
        - [s8, "2", 12.00, 4.84, 4.11, 13.86, 4.56, 7.87]
        - [s9, "2", 2.86, 3.22, 5.17, 4.81, 7.28, 4.67]
        - [s10, "2", 5.11, 4.00, 8.24, 5.95, 3.65, 5.39]
        - [s11, "2", 6.83, 9.63, 2.60, 10.70, 7.96, 7.55]
        - [s12, "2", 11.32, 7.12, 5.66, 7.85, 6.91, 7.77]
        - [s13, "2", 2.86, 3.92, 4.44, 4.71, 4.60, 4.11]
        - [s14, "2", 3.93, 3.19, 4.73, 18.23, 1.43, 6.30]
        - [s15, "2", 4.97, 4.20, 9.70, 9.23, 14.38, 8.50]
        - [s16, "2", 11.46, 7.81, 8.11, 14.32, 4.05, 9.15]
        - [Mean, "2", 6.51, 5.58, 5.48, 9.45, 5.92, 6.60]
        - [s17, "3", 8.13, 6.87, 6.60, 4.09, 3.35, 5.81]
        - [s18, "3", 4.99, 9.96, 4.58, 3.30, 1.67, 4.90]
        - [Mean, "3", 6.56, 8.42, 5.59, 3.7, 2.51, 5.36]
        - [Mean, "all", 6.68, 6.02, 5.34, 8.77, 5.05, 6.37]
  table_4:
    title: Uptake parameters by category
    caption: >-
      Ours are fitted on all walks here; every score uses values fitted on its training walks only.
      Mg is not computed without a climb. Without stated habits, our categories are groups by
      resting rate, and do not match the published ones.
    decimals: 2
    published:
      columns: [category, Ms, Mg, τu (s), τd (s)]
      key: [category]
      rows:
        - ["1", 1.56, 1.45, 62.22, 84.28]
        - ["2", 1.25, 1.27, 64.94, 70.53]
        - ["3", 1.24, 1.20, 79.77, 40.16]
  table_5:
    title: MAE by what the training data hold
    caption: >-
      The first digit is 1 if training has the route, and the second if it has the person. Whatever the
      parameters, *from resting* starts from the resting rate, and *repaired* from the first 5 s with
      the fit on all blocks.
    decimals: 2
    published:
      columns: [model, mae_bpm]
      key: [model]
      rows:
        - [RS00, 6.87]
        - [RS01, 6.66]
        - [RS10, 6.55]
        - [RS11, 6.37]
  figure_1:
    title: Two people of different exercise habit on one route
    caption: >-
      The first person of the first category and of the last. In the paper, the one without an
      exercise habit has the higher rate and the larger rise. Groups by resting rate say nothing of
      habit.
    alt: Line plot of two people's heart rate on the same route.
  figure_2:
    title: Two people of different resting rate on one route
    caption: >-
      The people with the highest and the lowest resting rate. In the paper, two curves have the
      same shape at different heights. The right panel is our addition.
    alt: Two panels of two people's heart rate, as recorded and with the starting rate subtracted.
  figure_3:
    status: redrawn
    title: The walking support system
    caption: The phone sends a window of data every 12 s. Here all of it runs in one program.
    alt: Block diagram from the phone's interface through a signal processor to the heart rate model and back.
  figure_4:
    title: Oxygen uptake after a step in demand
    caption: >-
      Curves from the equations, with the published mean times and with those fitted in this run.
      Groups by resting rate are not the paper's categories of exercise habit.
    alt: Two panels of uptake against time, rising toward and falling from a constant demand.
  figure_5:
    status: redrawn
    title: The network
    caption: With the inputs that this run uses. The number of hidden units is our choice.
    alt: The inputs joined to a layer of sigmoid units, which are joined to one output.
  figure_6:
    status: photograph
    title: The devices, and the axes of the phone
  figure_7:
    title: Elevation of the routes
    caption: >-
      The first five routes with elevation, after smoothing. In the public data these are runs of
      `hill-runs`, which the main analysis does not use.
    alt: Line plot of height against distance for up to five routes.
  figure_8:
    title: Predicted and recorded heart rate, best walk
    caption: The best walk of Table 3. The paper shows s4 on route E, at 2.39 bpm.
    alt: Line plot of predicted and recorded heart rate over the best walk.
  figure_9:
    title: Predicted and recorded heart rate, second best walk
    caption: The second best walk of Table 3. The paper shows s13 on route A, at 2.86 bpm.
    alt: Line plot of predicted and recorded heart rate over the second best walk.
  figure_10:
    title: Predicted and recorded heart rate, worst walk
    caption: The worst walk of Table 3. The paper shows its worst, s14 on route D, at 18.23 bpm.
    alt: Line plot of predicted and recorded heart rate over the worst walk.
  figure_11:
    title: Predicted and recorded heart rate, second worst walk
    caption: The second worst walk of Table 3. The paper shows its second worst, s2 on route D, at 16.24 bpm.
    alt: Line plot of predicted and recorded heart rate over the second worst walk.
  figure_12:
    title: Error with and without uptake
    caption: RS11, pinned as in the paper. The gap includes what pinning costs a network without uptake.
    alt: Bars of MAE without and with uptake, with each person's values and the published means.
  figure_13:
    title: Error under four settings of the parameters
    caption: >-
      Each label names the parameters that are set by category. The paper's text gives a value for
      setting 4 only.
    alt: Bars of MAE for four parameter settings, with each person's values.
  figure_14:
    title: Error with and without normalisation
    caption: The paper's text gives no value without normalisation.
    alt: Bars of MAE without and with normalisation, with each person's values.
  extra_ablations:
    title: The values of Figures 12 to 14
    caption: The whole method is setting 4. SD is over people, or over walks if there are under three people.
    decimals: 2
    published:
      columns: [version, mae_bpm]
      key: [version]
      rows:
        - [Whole method, 6.37]
        - [Without uptake, 16.71]
  extra_tests:
    title: The t-tests of the ablations
    caption: >-
      Gain is the fall in MAE from the first version to the second. Our tests are paired and
      two-sided, with one pair for each person (or walk, with under three people), and are not
      corrected for their number.
    decimals: {gain_bpm: 2, p: 5}
    published:
      columns: [from, to, p]
      key: [from, to]
      rows:
        - [Without uptake, Whole method, "< 0.0001"]
        - [Setting 1, Setting 2, "> 0.2"]
        - [Setting 1, Setting 3, "< 0.05"]
        - [Setting 1, Whole method, "< 0.05"]
        - [Setting 2, Setting 3, "< 0.05"]
        - [Setting 3, Whole method, "> 0.2"]
        - [Not normalised, Whole method, "< 0.01"]
  extra_handling:
    title: What each recording gave
  extra_steps:
    title: The step counter beside an independent estimate
    caption: >-
      The middle 20 s of each recording with raw acceleration; in the public data, trials of
      `fallalld`. No one counted these steps. The periodic cadence is from the lag at which the
      signal best repeats, and ignores any standing in the trial. Cadences are medians. The counter
      can take a very slow step for two, and misses steps as the cadence nears 200 a minute.
    decimals: 1
  extra_printed:
    title: The printed recurrence on a walk
    caption: >-
      The first walk, with the mean of the published parameters. The two scales differ. Real uptake
      is never below zero.
    alt: Two line plots of uptake, by our reading and by the recurrence as printed.
  extra_fit:
    title: How stable the fit is
    caption: >-
      The first walk of each of up to 16 people is fitted alone. The last two columns are factors
      (geometric means; 1 is no change) by which a value moves when the search starts from twice the
      usual values, and when it is given the person's last walk. The search keeps Ms and Mg within
      0.1 to 20, and times within 2 to 600 s.
    decimals: 2
  extra_repaired:
    title: The method as published, and repaired
    caption: >-
      RS11, with 95% intervals. *Repaired* has both repairs. They, and the version that is not
      pinned, were picked after results had been seen.
    alt: >-
      One walk's recorded heart rate with the published and the repaired prediction, beside a dot
      plot of the mean error of each version.
  extra_repairs:
    title: What each repair does to the error
    caption: >-
      RS11, or each fifth of `hill-runs` from the other four. First error and bias are predicted
      minus recorded, in a walk's first window and on average. Shape is the MAE left after each curve
      is shifted to its best height in hindsight.
    decimals: 2
  extra_pinning:
    title: How much of uptake's gain is from pinning
    caption: >-
      Gain is R3. It is the sum of the gain without pinning, where the starting rate is added
      instead, and the part from pinning.
    decimals: 2
  extra_anchoring:
    title: The uptake ablation under both anchors
    caption: The same networks (RS11), with their output shifted in two ways.
    alt: Two panels of MAE without and with uptake, one with the first value pinned and one with the starting rate added.
  extra_baselines:
    title: The uptake ablation, beside simpler models and measured uptake
    caption: >-
      RS11. The constant is the starting rate if pinned, and that plus the mean rise in training if
      added. Shape is the MAE left after each curve is shifted to its best height in hindsight.
      The last column's models learn the rise above the resting rate, and are not pinned.
    decimals: 2
  extra_hills:
    title: MAE on hills, for recordings not seen in training
    caption: >-
      The recordings are cut in order into fifths, and each is predicted from the other four. In
      the public data they are one person's runs by date, so the runner is known and a course may be.
      The fit is on all blocks, so that its instability does not hide the effect of the equation;
      we chose that after seeing results.
      Where one person's rate is much the same from run to run and the starting rate is not,
      normalising adds error.
    decimals: 2
  extra_uptake:
    title: Estimated against measured oxygen uptake
    caption: Means over the walks. Bias is estimated minus measured, and correlation is within a walk.
    decimals: 2
  extra_rivals:
    title: The paper's method, simple rivals and ours
    caption: >-
      With 95% intervals. Ours were designed with all the public recordings in view, which flatters
      them. On the runs, the flat line is the best in hindsight.
    alt: Dot plots of each method's mean error, with and without a strap for the first minutes.
  extra_methods:
    title: The methods for a new person
    caption: >-
      RS10, or a new walk if there is one person. Every method is given the same readings, and only
      what follows them is scored. The rival networks have the fit on all blocks. The best has the paper's uptake or a lag, its
      hidden layer or none, categories or none, and the inputs of either method of ours. The
      strongest rival is the better of that and no sensor, and gain is its MAE minus ours.
      Differences are paired by person. The public walks are kind to calibration: their first minutes
      hold both slow and fast stages, and an earlier walk is the same protocol on the same day.
    decimals: 2
  extra_slopes:
    title: The same on hills, for runs not seen in training
    caption: >-
      Each fifth of `hill-runs`, by date, from the other four. The runner is known, and a course may
      be. Intervals are over runs, and speak of this runner only. The paper's method is pinned to
      the first 5 s. The rivals and `lags` learn heart rate as it is, from the runs alone. The design of
      `slopes` was chosen with these runs in view.
    decimals: 2
  extra_coverage:
    title: How often the 90% prediction interval holds the recorded rate
    caption: >-
      Margin is half the interval's width, and is set without the test person. Covered is the share
      of scored windows inside it, with its 95% interval. Worst is that of the worst person, or of
      the worst run. The designs were chosen with all the public recordings in view.
    decimals: 1
  extra_personal_curve:
    title: A personal model against the number of earlier runs
    caption: >-
      Each run from the 21st on is predicted from the runs just before it, and every method is given
      the same ones. The book's model is trained without the runner, and takes its level from those
      runs. Bands are 95% intervals over runs, and speak of this runner only.
    alt: Mean absolute error against the number of earlier runs, for a flat line, the book's model and the personal model.
  extra_personal:
    title: The personal model and its rivals, on later runs
    caption: >-
      The flat line is the earlier runs' mean rate. Gain is a rival's error less the personal model's,
      run by run. The personal model's settings were fixed before these runs were scored with it.
      Its lags are three of the four of `slopes`, which was designed with them in view.
    decimals: 1
  extra_personal_coverage:
    title: How often the personal model's 90% interval holds the recorded rate
    caption: >-
      Margin is half the interval's width. Covered is the share of a later run's windows inside it,
      with its 95% interval over runs, and worst is that of the worst run. On ground unlike the
      earlier runs' there is no interval, and such a window counts as not covered. One earlier run
      gives none.
    decimals: 1
  extra_personal_simulated:
    simulated: true
    title: The personal model on simulated hikers whose level drifts
    caption: >-
      Simulated, whatever the data of this run. Drift is the standard deviation of a hiker's level from
      day to day. The watch has noisy distance and elevation, pauses and strap dropouts. Intervals are
      over hikers, and worst is the worst hiker. The model was developed on this simulator, so this
      checks the interval, and says nothing of the error on real hikes.
    decimals: 1

readings:
  - kind: inconsistent
    point: The recurrence for uptake adds or removes a share of the whole demand at every step, so it diverges.
    reading: >-
      Uptake moves from its level at the last turn toward the current demand, along the curves of
      equations 5 and 6. The clock restarts only when demand crosses uptake. A first-order lag is a
      variant (`uptake_form`).
  - kind: inconsistent
    point: The recurrence prints τd in its rising cases.
    reading: τu, as in equation 5.
  - kind: inconsistent
    point: Equation 2 needs the gradient for the distance, and equation 4 the distance for the gradient.
    reading: We solve them together from the length of the path and its change of height.
  - kind: inconsistent
    point: Section 4.2 fits four parameters to the one slope of a block, which cannot determine them.
    reading: >-
      We do it as published, in blocks of 120 s and starting from Table 4's mean. Our fit of all of a
      person's blocks at once, from the best point of a coarse grid, is an option.
  - kind: inconsistent
    point: The fit equates a slope in bpm with a slope in mL/kg/min.
    reading: We do the same. Ms and Mg then absorb the change of unit, and fitted uptake is no longer an amount of oxygen.
  - kind: inconsistent
    point: The mean Ms is given as 1.16, but Table 4's values average 1.35.
    reading: Both are presets (`printed_mean` and `table_4_mean`).
  - kind: inconsistent
    point: Table 3 gives the mean of category 1 as 6.40 and of category 2 as 6.60. Their rows give 6.30 and 6.59.
    reading: We show them as printed. The overall 6.37 agrees with the rows.
  - kind: inconsistent
    point: Training curves start at 0, but the starting rate of a prediction is the seated resting rate.
    reading: >-
      We do both. Training subtracts the mean of a walk's first 5 s, and a prediction is pinned to the
      resting rate. Where none is known, it is pinned to the first 5 s.
  - kind: silent
    point: The demand equation has no units, and no rule for downhill.
    reading: Speed in m/min and gradient as a fraction. Downhill costs as much as the level, but stays an input of the network.
  - kind: silent
    point: The network is WEKA's, with no size or training given.
    reading: Three sigmoid units (`hidden_units`) and a linear output, on standardised inputs, with weight decay and a fixed seed. The size and the decay are fixed, not tuned.
  - kind: silent
    point: The parameters seem to be fitted on all walks, the tested one included.
    reading: We fit them on the training walks only. The published values are a preset (`table_4`).
  - kind: silent
    point: The unit of the t-tests is not given.
    reading: The person, because one person's walks are not independent.
  - kind: silent
    point: Step counting is only cited, and elevation comes from a map.
    reading: >-
      A step is a peak of the acceleration's magnitude between 0.5 and 3 Hz. Recorded elevation is
      averaged over 30 m of path.
  - kind: silent
    point: The rule for pace advice is not given.
    reading: >-
      The rate at which the model would settle if speed and gradient stayed as they are, against a
      target zone of 110 to 130 bpm (Borg 11 to 13). None is given on ground unlike the training's.
  - kind: silent
    point: The paper measures each route's length. `beltrame` has cadence alone.
    reading: A step is 0.7 m (`step_length_m`). A fitted Ms can absorb any other length.
  - kind: silent
    point: The claims are about walking, and `hill-runs` is one person running.
    reading: >-
      It is a harder test of R1, R3 and R5, with each fifth of the runs predicted from the other
      four, and intervals over runs. It has no new person for R2, no category for R4 and no resting
      rate.
    after_results: true
  - kind: correction
    point: >-
      Up to version 0.2.0 the main analysis started from a walk's first 5 s, with our fit on all
      blocks. Its verdicts were not about the published method.
    reading: >-
      It starts from the resting rate, with the published fit. That counts against the paper's
      accuracy. The earlier analysis is shown as *repaired*.
    after_results: true
  - kind: correction
    point: Up to version 0.2.0 a resting rate in `beltrame` was the person's lowest minute.
    reading: It is a mean over 3 still minutes, as long as the paper's. That counts in the paper's favour.
    after_results: true
  - kind: correction
    point: Version 0.1.0 began six people's second walk in `beltrame` when they got up, well before they set off.
    reading: >-
      A second walk begins at the first second from which the acceleration is never still for 30 s.
      Heart rate plays no part in that.
    after_results: true
