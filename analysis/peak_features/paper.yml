title: Activities from the peaks of acceleration
citation:
  authors: [K. Murao, K. Van Laerhoven, T. Terada, S. Nishio]
  title: A Method for Context Recognition Using Peak Values of Sensors
  original_title: センサのピーク値を用いた状況認識手法
  note: In Japanese, accepted December 2009
data: >-
  One person wore accelerometers at wrist, hip and ankle, sampled at 150 Hz, for 107 minutes of 16
  activities, nine of them still. For Table 3, five people did eight activities at 20 Hz. For
  Figure 6, one person wore a sensor at the hip for a day, at 20 Hz.

# On another processor, rounding can move a few windows to another cluster or class.
tolerance: {relative: 0.005, absolute: 0.003}

claims:
  P1:
    claim: Peak features cluster as well as mean and variance
    short: Peaks cluster as well
    measure: Mean cluster precision of F3 minus that of F1
    paper_value: -0.007
    decimals: 3
    at_least: -0.03
    data_difference: Eight people at 25 Hz, not one at 150 Hz, with a minute of each of 16 other activities.
    other_data: [selfback, fallalld]
  P2:
    claim: Peak features classify as well as mean and variance
    short: Peaks classify as well
    measure: Macro recall of the SVM with F3 minus that with F1
    paper_value: 0.018
    decimals: 3
    at_least: -0.02
    data_difference: Eight people at 25 Hz, with a minute of each activity where the paper has nearly seven.
    other_data: [selfback, fallalld]
  P3:
    claim: Other people's data train much worse than one's own
    short: Own data train better
    measure: Macro recall with F3 when trained on one's own data, minus that when trained on the others'
    paper_value: 0.466
    decimals: 3
    at_least: 0.233
    data_difference: Eight people and 16 activities, not five and eight, and no kneeling.
    other_data: [selfback, fallalld]
  P4:
    claim: Peaks cut the data by about two thirds at 25 Hz
    short: Two thirds less data
    measure: Reduction in bytes against raw samples, with activities weighed equally
    paper_value: 68.8
    unit: "%"
    at_least: 58.8
    data_difference: Other placements and activities, fewer of them still.
    other_data: [selfback, fallalld]
  P5:
    claim: Peaks cut the data by about nine tenths at the highest rate
    short: Nine tenths less when fast
    measure: Reduction in bytes at the highest sampling rate, with activities weighed equally
    paper_value: 89.4
    unit: "%"
    at_least: 79.4
    data_difference: >-
      238 Hz, not 150 Hz, which favours the claim; one sensor at the waist, and mostly walking,
      jogging and stairs.
    other_data: [selfback]
  P6:
    claim: At an equal data rate, peaks beat mean and variance from slower samples
    short: Better at equal data rate
    measure: Cluster precision of F3 minus that of F1 at the same data rate, averaged over F3's rates
    paper_value: 0.023
    decimals: 3
    above: 0
    data_difference: Eight people from 25 Hz down, not one from 150 Hz.
    other_data: [selfback, fallalld]
  P7:
    claim: Peaks cut the data of a whole day by 97%
    short: Far less over a day
    measure: Reduction in bytes over an unlabelled day
    paper_value: 97.0
    unit: "%"
    at_least: 92
    data_difference: The only public day has one aggregated value a second, not raw samples at 20 Hz.

choices:
  stream_start:
    title: the start of a stream
    options:
      an opening record in each fold's block: block
      one for the whole recording: recording
      activities joined: joined
    why:
      an opening record in each fold's block: >-
        Section 4.2 gives a window without peaks the latest peak's mean, and does not say what comes
        before the first peak. Only this option lets no held mean pass from training to test.
      one for the whole recording: >-
        Section 4.2 holds a mean for as long as no peak comes, and section 4.4 names no restart at
        the folds. A held mean then leaks across them.
      activities joined: >-
        Section 4.2 has one person's 107 minutes, labelled by hand, which may be one recording. A
        held mean leaks here too.
    claims: [P1, P2, P3, P6]
    quick: false
    after_results: [an opening record in each fold's block, activities joined]
  mix:
    title: the mix of activities
    options:
      each activity weighs the same: equal
      9 still to 7 moving: paper
    why:
      each activity weighs the same: Sections 4.6 and 4.7 average the sizes of the activities.
      9 still to 7 moving: >-
        Nine of the sixteen activities of section 4.2 are still, so this is the mix that the paper's
        average stands for. Our data sets have fewer still ones, so it favours the paper.
    claims: [P4, P5]
    after_results: [9 still to 7 moving]
  fold_kind:
    title: the folds
    options: {consecutive blocks: blocks, shuffled windows: shuffled}
    why:
      consecutive blocks: >-
        Section 4.4 names five folds, and not how they were drawn. Blocks share no sample between
        training and test.
      shuffled windows: Section 4.4 allows the usual random folds too, although windows overlap.
    claims: [P2, P3]
  hop_s:
    title: the hop between windows
    options: {0.5 s: 0.5, 2 s: 2.0}
    why:
      0.5 s: Section 4.2 gives a window of 2 s and no hop. The abstract calls it a sliding window.
      2 s: Nothing in section 4.2 says that windows overlap.
    claims: [P1, P2, P3, P6]
    quick: false
    after_results: [2 s]
  lowering:
    title: lowering the rate
    options: {every n-th sample: skip, an anti-aliasing filter: filter}
    why:
      every n-th sample: >-
        Section 4.7 names no filter, and each of its rates is 150 Hz divided by a whole number.
      an anti-aliasing filter: >-
        Section 4.7 does not say how its rates were made, and filtering first is the usual way. It
        changes nothing where a claim is judged at the recorded rate.
    claims: [P4, P6]
    quick: false
    after_results: [an anti-aliasing filter]

ruled_out:
  - parameter: mean_weight
    title: the weight of the means
    options: {undone by standardising: 1.0}
    why: >-
      Section 4.2 names the weight of five before the standardising that would undo it. But it chose
      the weight by experiment, and one without effect could not have been chosen so. We took this
      option out after seeing results, which favours the paper.
    claims: [P1, P2, P3, P6]
  - parameter: stream_start
    title: the start of a stream
    options: {no opening record: none}
    why: >-
      A short still clip then has no mean at all. That comes of our clips, and not of the paper,
      whose section 4.2 takes a latest peak for granted. We took this option out after seeing
      results, which on the whole favours the paper.
    claims: [P1, P2, P3, P6]

items:
  figure_1:
    status: redrawn
    title: A system that recognises activities
    caption: Drawn from the paper's description, with and without its method. The method changes what the sensor sends or stores.
    alt: Two chains from sensors through features and a recogniser to the activity. One sends samples, the other peaks.
  figure_2:
    status: photograph
    title: The Porcupine sensor
  figure_3:
    title: How the sensor finds peaks
    caption: >-
      The detector at work on a recording. A peak's width is the time that it spends outside the
      tube.
    alt: An acceleration signal with its moving mean and a tube around it. Each excursion from the tube has its apex marked.
  figure_4:
    title: How the host takes features from peaks
    caption: >-
      The signal of Figure 3 as the host decodes it, each peak centred on its apex. Number 1 is the
      window's largest peak.
    alt: Rectangles of each peak's width and height over time. In a shaded window, the largest and those after it are numbered.
  figure_5:
    title: Acceleration and peaks in walking and in sitting
    caption: >-
      Both panels have the same scale. Where no label says walk or sit, the activities with most
      and with fewest peaks stand in.
    alt: Two panels of acceleration with the tube and the apexes of peaks, for a moving activity and a still one.
  figure_6:
    title: Acceleration over a day
    caption: >-
      The longest recording without a label: the range of each axis in short bins of time, and the
      peaks of all three axes. The paper's day shows few peaks in sleep.
    alt: Three panels of the range of acceleration over time, one for each axis, above a panel of peaks a minute.
  table_1:
    title: Cluster precision
    caption: Ours is one person's mean over k-means seeds. The activities differ, so compare the last rows.
    decimals: 3
    published:
      columns: [activity, f1, f2, f3, f4]
      rows:
        - [cycle, 0.941, 0.941, 0.945, 0.943]
        - [lift down, 0.507, 0.482, 0.472, 0.469]
        - [stairs down, 0.929, 0.943, 0.978, 0.933]
        - [kneel, 0.974, 0.967, 0.985, 0.973]
        - [run, 0.995, 1.000, 0.997, 0.999]
        - [sit in a bus, 1.000, 0.991, 0.889, 0.994]
        - [sit at work, 0.901, 0.944, 0.923, 0.920]
        - [sit and eat, 0.910, 0.943, 0.958, 0.928]
        - [sit, 0.947, 0.936, 0.842, 0.903]
        - [stand in a bus, 1.000, 1.000, 1.000, 0.997]
        - [stand, 0.986, 0.987, 0.982, 0.976]
        - [lift up, 0.562, 0.537, 0.529, 0.525]
        - [stairs up, 0.930, 0.933, 0.979, 0.926]
        - [push a bicycle, 0.985, 0.986, 0.977, 0.978]
        - [walk slowly, 0.974, 0.967, 0.981, 0.952]
        - [walk, 1.000, 1.000, 1.000, 1.000]
        - [mean, 0.909, 0.910, 0.902, 0.901]
  table_2:
    title: Recall and precision of the SVM
    caption: >-
      Ours is one person's, from blocked folds, except for the last row. The paper does not say how it drew its
      folds.
    decimals: 3
    published:
      columns: [activity, f1_recall, f1_precision, f2_recall, f2_precision, f3_recall, f3_precision, f4_recall, f4_precision]
      rows:
        - [cycle, 0.944, 0.996, 0.984, 0.984, 0.999, 1.000, 0.999, 0.997]
        - [lift down, 0.451, 0.555, 0.865, 0.543, 0.929, 0.582, 0.970, 0.577]
        - [stairs down, 1.000, 0.993, 1.000, 0.999, 1.000, 1.000, 1.000, 1.000]
        - [kneel, 0.986, 1.000, 0.989, 1.000, 1.000, 1.000, 0.987, 1.000]
        - [run, 1.000, 1.000, 1.000, 1.000, 1.000, 1.000, 1.000, 1.000]
        - [sit in a bus, 1.000, 1.000, 1.000, 1.000, 1.000, 1.000, 1.000, 1.000]
        - [sit at work, 0.957, 0.983, 0.960, 0.995, 1.000, 1.000, 0.999, 1.000]
        - [sit and eat, 0.989, 1.000, 0.999, 1.000, 0.997, 1.000, 1.000, 0.999]
        - [sit, 0.991, 1.000, 0.991, 1.000, 1.000, 1.000, 1.000, 1.000]
        - [stand in a bus, 1.000, 0.981, 1.000, 1.000, 1.000, 1.000, 1.000, 1.000]
        - [stand, 1.000, 0.958, 1.000, 0.981, 1.000, 0.998, 1.000, 1.000]
        - [lift up, 0.667, 0.563, 0.270, 0.675, 0.335, 0.821, 0.300, 0.908]
        - [stairs up, 0.993, 0.994, 0.999, 0.998, 1.000, 1.000, 1.000, 1.000]
        - [push a bicycle, 1.000, 1.000, 1.000, 1.000, 1.000, 1.000, 1.000, 1.000]
        - [walk slowly, 1.000, 0.955, 1.000, 0.961, 0.999, 1.000, 1.000, 1.000]
        - [walk, 1.000, 1.000, 1.000, 1.000, 1.000, 1.000, 1.000, 1.000]
        - [mean, 0.936, 0.936, 0.941, 0.946, 0.954, 0.963, 0.953, 0.968]
  table_3:
    title: The SVM trained on one's own, everyone's and the others' data
    caption: Ours is macro recall, averaged over people. All three rows test the same windows.
    decimals: 3
    published:
      columns: [trained_on, f1, f2, f3, f4]
      key: [trained_on]
      rows:
        - [own, 0.940, 0.945, 0.916, 0.906]
        - [all, 0.878, 0.893, 0.781, 0.784]
        - [others, 0.647, 0.629, 0.450, 0.500]
  table_4:
    title: Peaks and bytes in 10,000 samples
    caption: >-
      Peaks are summed over three axes. The paper's 10,000 samples last 67 s; at a lower rate they
      last longer and hold more peaks. Ours is one person's, and its bytes include an opening record.
    decimals: 0
    published:
      columns: [activity, peaks_at_wrist, peaks_at_hip, peaks_at_ankle, peaks, bytes]
      rows:
        - [cycle, 5949, 2137, 3426, 11512, 80584]
        - [lift down, 13, 0, 8, 21, 147]
        - [stairs down, 1265, 2318, 3001, 6584, 46088]
        - [kneel, 79, 46, 13, 138, 966]
        - [run, 1351, 3272, 3671, 8294, 58058]
        - [sit in a bus, 8, 0, 0, 8, 56]
        - [sit at work, 73, 27, 25, 125, 875]
        - [sit and eat, 690, 167, 151, 1008, 7056]
        - [sit, 53, 37, 35, 125, 875]
        - [stand in a bus, 93, 49, 321, 463, 3241]
        - [stand, 1, 3, 4, 8, 56]
        - [lift up, 16, 0, 3, 19, 133]
        - [stairs up, 981, 1584, 2431, 4996, 34972]
        - [push a bicycle, 5145, 2021, 2734, 9900, 69300]
        - [walk slowly, 275, 275, 739, 1289, 9023]
        - [walk, 1145, 2342, 3096, 6583, 46081]
        - [mean, 1071, 892, 1229, 3192, 22344.44]
        - [raw data, null, null, null, null, 210000]
  table_5:
    title: Data rate and cluster precision by sampling frequency
    caption: >-
      Bytes are those of all sensors, with activities weighed equally. F1 needs the raw bytes. The
      first data set is one person's; any other pools its people, so the precisions of two data sets
      do not compare.
    decimals:
      rate_hz: 1
      raw_bytes_per_min: 0
      f1_precision: 3
      f3_bytes_per_min: 0
      f3_precision: 3
      reduction_percent: 1
    published:
      columns: [rate_hz, raw_bytes_per_min, f1_precision, f3_bytes_per_min, f3_precision]
      rows:
        - [150, 189000, 0.909, 20110, 0.902]
        - [75, 94500, 0.917, 17537, 0.900]
        - [50, 63000, 0.905, 15068, 0.897]
        - [30, 37800, 0.902, 11060, 0.907]
        - [25, 31500, 0.906, 9825, 0.894]
        - [15, 18900, 0.897, 7312, 0.873]
        - [10, 12600, 0.884, 5597, 0.875]
        - [5, 6300, 0.890, 3071, 0.853]
        - [3, 3780, 0.821, 1692, 0.804]
        - [1, 1260, 0.716, 597, 0.675]
  extra_data_rate:
    title: Table 5 as a plot
    caption: >-
      A point for each sampling frequency, for one person or, in a second data set, for everyone
      pooled. In (b), F3 leads where its line lies above the dotted one of the same colour.
    alt: Two plots. Left, bytes a minute against sampling frequency for raw samples and peaks. Right, cluster precision against bytes a minute for F1 and F3.
  extra_still:
    title: The saving by the share of time spent still
    caption: >-
      The values behind the figure, with 95% intervals over people. The last column is the saving of
      a summary of every window. Nothing is packed.
    decimals: 1
  extra_break_even:
    title: How still a wearer must be for peaks to be smaller than summaries
    caption: >-
      Bytes a minute from all sensors at the recorded rate, as means over people. Peaks are the
      smaller above the break-even share of time spent still, given with its 95% interval; it is
      empty where the two never tie. Changes of posture are not counted, which favours peaks.
      Each recording has its opening records, which in short ones favours summaries.
    decimals:
      every_s: 1
      peaks_moving: 0
      peaks_still: 0
      summaries_moving: 0
      summaries_still: 0
      break_even_percent: 1
      low: 1
      high: 1
  extra_stillness:
    title: The saving against the share of time spent still
    caption: >-
      Each person's still and moving activities, mixed in every proportion, with 95% bands over
      people. Above its dotted line, peaks are smaller than a summary of every window. Nothing is
      packed. In a still activity's median window, no axis has a standard deviation of 0.05 g.
    alt: Lines of the bytes saved, which rise with the share of time spent still, for each data set and rate, with the published values as points. Level dotted lines show the saving of summaries.
  extra_day:
    title: The size of a day
    caption: >-
      The published values are from section 4.8, with its two sizes put in the right order. Our last
      column is the size of a summary of every window.
    decimals: 1
    published:
      columns: [rate_hz, hours, raw_bytes, f3_bytes, reduction_percent]
      rows:
        - [20, 24, 12096000, 366002, 97.0]
  extra_shuffled:
    title: Table 2 with shuffled folds
    caption: Windows overlap, so these folds test on samples that they trained on. They are an option, not the main analysis.
    decimals: 3
  extra_convergence:
    title: Convergence of the SVM
    caption: >-
      A problem is one activity against the rest, in one fold, with one feature set. It has
      converged if its duality gap is at most a millionth of its objective.
    decimals: 4
    tolerance: {relative: 0.03, absolute: 0.003}  # a few problems end near that limit
  extra_model:
    title: The saved model
    caption: >-
      Each placement has an SVM of its own. Its penalty C is the run's, or a tenth of it as often as
      it takes to converge on the training data. Recall is that of the same SVM on a person who was
      left out, trained as in Table 3, with its 95% interval.
    decimals: {recall_percent: 1, low: 1, high: 1}
    tolerance: {relative: 0.005, absolute: 3}  # rounding breaks the ties between activities
  extra_ways:
    title: Peaks against a sensor that sends its own mean and deviation
    caption: >-
      Means over people at the recorded rate, with 95% intervals. The share right is macro recall,
      trained on one's own data. In (c), the activities are spliced in a changing order.
    alt: Three panels with a row for each data set, of the bytes a minute and the share of windows recognised, for peaks, peaks with drift and summaries.
  extra_summaries:
    title: The claims' measures for summaries
    caption: >-
      A summary of every window in place of peaks, with 95% intervals: its lead in recall over F1
      (P2), and its saving in percent, unpacked (P4 and P5).
    decimals: 3
  extra_rivals:
    title: The paper's method, our variant and the rival
    caption: >-
      Peaks (paper), peaks with drift (ours) and a summary of each window (rival), at the recorded
      rate: means over people and their paired differences, with 95% intervals.
      Recall is macro recall, trained on one's own data; differences in it are in points. For mixed
      recall, each fold's blocks are spliced into one stream in an order of their own. Bytes are
      those of the recordings as they are, so they leave out the drift after a change of posture.
    decimals:
      packed_bytes_per_min: 0
      bytes_low: 0
      bytes_high: 0
      recall_percent: 1
      recall_low: 1
      recall_high: 1
      mixed_recall_percent: 1
      mixed_low: 1
      mixed_high: 1
    tolerance: {relative: 0.005, absolute: 0.3}  # the chapter's, for recall in percent
  extra_fair:
    title: F3's lead in cluster precision over an F1 that is treated alike
    caption: >-
      With 95% intervals, as for P1 and P6. The weighed F1 comes from samples of a byte an axis, and
      its means weigh as much as F3's. Weighing helps where activities differ in posture, and can
      harm where they differ in vigour.
    decimals: 3
  extra_tradeoff:
    title: Accuracy against data rate, with every way weighed and packed alike
    caption: >-
      Means over people; upper left is better. From right to left, summaries are sent for every
      window, one in two and one in four; a held one repeats itself, which flatters its precision.
      The other curves have a point for each sampling frequency. The panels do not compare.
    alt: For each data set, curves of cluster precision against bytes a minute for peaks, packed samples and summaries computed on the sensor.
  extra_alternatives:
    title: The points of the curves
    caption: >-
      Means over people. Some rows also have the SVM's macro recall. Only F1 from raw samples has
      its means unweighed, as in the paper.
    decimals:
      rate_hz: 1
      every_s: 1
      bytes_per_min: 0
      cluster_precision: 3
      svm_recall: 3
      packed_bytes_per_min: 0
  extra_tube:
    title: Size and accuracy by the width of the tube
    caption: >-
      Means over the people of the main data set. The change in precision is from the middle row,
      the tube of this run, with its paired 95% interval.
    decimals:
      epsilon_g: 3
      f3_bytes_per_min: 0
      reduction_percent: 1
      windows_without_peaks_percent: 1
      f3_precision: 3
      sd_over_seeds: 3
      change: 3
      low: 3
      high: 3
  extra_seeds:
    title: Mean cluster precision over k-means seeds
    caption: For the person of Table 1. A seed chooses the windows that fit scaling and PCA, and the start of k-means.
    decimals: 3
  extra_held_mean:
    title: How far the held mean is from the posture
    caption: >-
      In continuous recordings without a label, for windows with no peak that follow a peak: the
      distance between the mean that the host holds and the window's true mean, over three axes.
      A distance of 0.17 g is a tilt of about 10°.
    decimals: 2

readings:
  - kind: inconsistent
    point: Section 4.8 gives 12,096,000 bytes for the peaks of a day and 366,002 for its raw data.
    reading: The two are swapped. A day at 20 Hz and 7 bytes a sample is 12,096,000 bytes.
  - kind: inconsistent
    point: The means are multiplied by five and then standardised, which undoes the weight.
    reading: We weigh them after standardising.
  - kind: inconsistent
    point: F4 needs each peak's gradient, which the 7-byte record does not hold.
    reading: The detector supplies it, and F4 has no data rate. F3 is computed from decoded bytes alone.
  - kind: inconsistent
    point: Section 3.5 sets every peak feature of a window without peaks to 0, but section 4.2 gives it the latest peak's mean.
    reading: Widths, heights and gradients are 0, and the mean is the latest peak's.
  - kind: silent
    point: There is no latest peak at the start of a recording.
    reading: >-
      Each stream opens with one record of width 0 that carries the first sample as its mean, and
      its bytes are counted. It stands for the peak that taking up a posture would cause.
  - kind: correction
    point: >-
      With one opening record for a recording, all windows of an activity without peaks are one and
      the same row, in training and in test, however the folds are drawn.
    reading: >-
      The stream starts afresh in each fold's block: the host forgets the mean that it held, and
      takes the block's first sample. The detector runs on. Within a block such windows are still
      one row, which favours F3 in clustering. Under every option, sizes count one opening record
      for each recording, because a sensor knows nothing of our folds.
    after_results: true
  - kind: correction
    point: Most claims were judged on one person, with intervals over blocks of that person's time.
    reading: >-
      Each claim is computed for each person, and no one gives more of an activity than the median
      person has. Blocks of time serve only where there are fewer than three people.
    after_results: true
  - kind: silent
    point: The saving depends on how many activities are still, and our data sets have other ones.
    reading: >-
      Each weighs the same, as in the paper. For the paper's mix, an activity is still if, in its
      median window, no axis has a standard deviation of 0.05 g, the paper's figure for noise.
    after_results: true
  - kind: silent
    point: A peak's height and time are not defined.
    reading: >-
      The signed distance from the moving mean at the apex, and the apex's time. The mean that is
      sent is that at the apex, and includes the current sample. Crossing the whole tube in one sample ends a peak.
  - kind: silent
    point: The record names no axis, its bytes have no units, and a width can overflow.
    reading: >-
      One stream for each axis. A step is 10 ms of width, 1/32 g of height and 1/64 g of mean. A
      value beyond its byte is sent as the limit, so a longer peak counts as 2.55 s.
  - kind: silent
    point: The hop between windows is not given, nor how the five folds were drawn.
    reading: >-
      A hop of 0.5 s. The main analysis uses consecutive blocks of each activity, with a window's length left
      out between training and test. Shuffled folds are shown too.
  - kind: silent
    point: Table 3 names no measure, and does not say how one's own data were held out.
    reading: >-
      Macro recall, on the same held-out blocks in all three rows. To save time, the SVMs for several
      people train on windows that do not overlap; `pooled_hop_s` 0 gives them all.
  - kind: silent
    point: How the sampling frequency was lowered is not said.
    reading: Every n-th sample with no filter, as a slower sensor would take them. Rows carry the true rate.
  - kind: silent
    point: F3 and F1 are compared at an equal data rate for one pair of rows only.
    reading: >-
      At each of F3's data rates within F1's range, we interpolate F1's precision on the logarithm
      of its data rate, and average the differences.
  - kind: silent
    point: Widths and heights have different units, and their scaling before PCA is not given.
    reading: Each is standardised before PCA, and each component after it.
  - kind: silent
    point: How often k-means was run is not said.
    reading: One k-means++ start for each seed. Each person has seeds of their own, so an interval over people holds their spread.
  - kind: silent
    point: No SVM solver is named, and at C = 50,000 the usual ones often do not converge.
    reading: An interior-point solver of the same problem. The table of convergence counts every failure in the claims and tables.
