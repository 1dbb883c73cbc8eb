title: Compressing foot pressure
citation:
  authors: [Y. Uehara, M. Mori, Y. Shiraishi, Y. Tobe]
  title: Design of Data Compression for Analyzing Walking Pattern
  original_title: 歩行情報解析に向けたデータ圧縮方式の設計
data: >-
  Eight people walked in slippers with a pressure sensor at the front and one at the rear, sampled
  at 10 Hz. A pilot at 20 Hz gave 120 steps of three gaits: normal, dragging the left foot, and
  leaning forward.

claims:
  G1:
    claim: The method shrinks the data to about a quarter
    short: A quarter of the size
    measure: Size of the paper's records over the raw size, with a point that two steps share counted once
    paper_value: 26
    unit: "%"
    at_most: 31
    data_difference: Force insoles on controls and people with Parkinson's disease, not slippers.
    other_data: [gaitpdb-si]
  G2:
    claim: The data stay small when each step is sent alone
    short: Small step by step
    measure: Size of the paper's records, with both end points of each step, over the raw size
    paper_value: 36
    unit: "%"
    at_most: 41
    data_difference: Force insoles on controls and people with Parkinson's disease, not slippers.
    other_data: [gaitpdb-si]
  G3:
    claim: The error over all data is about a quarter
    short: Overall error
    measure: Error E on the coded signal, not on the pressures themselves, in readings whose size is within five points of the published 26%
    paper_value: 24.5
    unit: "%"
    at_most: 29.5
    data_difference: Force insoles on controls and people with Parkinson's disease, not slippers.
    other_data: [gaitpdb-si]
  G4:
    claim: The mean error of a step is about a quarter
    short: Error of a step
    measure: Mean of each step's own E, in the same readings
    paper_value: 24
    unit: "%"
    at_most: 29
    data_difference: Force insoles on controls and people with Parkinson's disease, not slippers.
    other_data: [gaitpdb-si]
  G5:
    claim: The three gaits fall into different groups
    short: Gaits separate
    measure: Share of a gait's steps in a group of its own, for the worst of the gaits
    paper_value: Figure 4
    unit: "%"
    at_least: 80
    data_difference: No one drags a foot or leans forward on instruction.

choices:
  large_share:
    title: the threshold of a large balance
    options: {a quarter of the range: 0.25, an eighth: 0.125, two fifths: 0.4}
    why:
      a quarter of the range: Section 3.3.1 compares each maximum with a threshold, and gives it no value. A normal step passes a quarter both ways.
      an eighth: The same section allows a lower one, which puts more steps in group A.
      two fifths: It also allows a higher one, which codes front and rear apart in more steps.
    after_results: [an eighth, two fifths]
  flat_share_per_s:
    title: the dead band
    options: {a fifth of the range a second: 0.2, none: 0.0, twice as wide: 0.4}
    claims: [G1, G2, G3, G4]
    why:
      a fifth of the range a second: Section 3.3.2 does not define a change point. With a dead band, a sensor's noise in the swing makes none.
      none: Algorithm 2 names no dead band.
      twice as wide: Section 3.3.2 gives no width, so a wider band fits it as well.
    after_results: [none, twice as wide]
  change_points:
    title: the change points
    options: {any change of trend: trend, extrema alone: extrema}
    claims: [G1, G2, G3, G4]
    why:
      any change of trend: Section 3.3.2 wants the points to capture the heel's landing and the push-off, which are where the flat swing ends and begins.
      extrema alone: A change point may mean only a turn, like the maxima that section 3.3.1 takes from the balance.
    after_results: [extrema alone]
  most_points:
    title: the cap on kept points
    options: {no cap: null, eight a step: 8, five a step: 5}
    claims: [G1, G2, G3, G4]
    why:
      no cap: The prose of section 3.3.2 keeps every change point.
      eight a step: Algorithm 2 stops at a number of points that it does not give. Eight leaves a normal step whole.
      five a step: The same, with the fewest that hold a step's two ends, its two peaks and the lift-off.
    after_results: [eight a step, five a step]
  headers:
    title: our step header
    options:
      not counted: neither
      on the compressed side: compressed
      on both sides: both
    claims: [G2]
    why:
      not counted: Section 3.3.3 leaves the radio's header out of the formats that it shows, and section 4.1 does not mention it.
      on the compressed side: Figure 8 has two formats and nothing to tell them apart, so a compressed step needs a header that raw records do not.
      on both sides: Section 3.3.3 says that packets have a header, which the sizes of section 4.1 may include for raw and compressed data alike.
    after_results:
      - not counted
      - on both sides

items:
  figure_1:
    status: redrawn
    title: The Always-on Karte health monitor
    caption: Compression runs on the probe, to save its radio's power.
    alt: "Four boxes joined by arrows: probe, relays, server, and doctor and family."
  figure_2:
    status: photograph
    title: The slipper
  figure_3:
    title: The balance in normal walking
    caption: >-
      The five middle steps of the first foot in the data. Positive is toward the toes. The paper's
      figure shows the raw balance swinging widely both ways; the kept points and the decoded
      line are our addition.
    alt: Line plot of front minus rear pressure over five steps, raw and decoded, with kept points circled.
  figure_4:
    title: Steps grouped by their largest forward and rearward balance
    caption: >-
      A point for each step, marked by gait where recordings have labels and otherwise by cohort.
      The paper's figure has 120 steps of three instructed gaits, which fall into different groups.
    alt: Scatter plot of largest forward against largest rearward balance, cut into groups A to D by two lines.
  figure_5:
    status: redrawn
    title: How a step is given its group (Algorithm 1)
    caption: The paper prints this as pseudocode, with B and C swapped against its prose.
    alt: Decision tree from two questions about the balance to groups A, B, C and D.
  figure_6:
    status: redrawn
    title: How each group is compressed (Algorithm 2)
    caption: The weak side is the front in group B, the rear in C, and either in D.
    alt: Flow chart from a step's group to coding its balance or coding both sensors.
  figure_7:
    status: redrawn
    title: The raw record
    alt: A record of front 16 bits, rear 16 bits and time 8 bits.
  figure_8:
    status: redrawn
    title: The compressed records
    caption: The paper leaves its radio's header out of these formats. This one is ours. With it, each step's packet decodes alone.
    alt: Layouts of the 3-byte balance record, the 5-byte two-channel record and the 6-byte header.
  figure_9:
    status: photograph
    title: The prototype system
  figure_10:
    title: Mean size by number of steps
    caption: >-
      The mean over every run of that many steps of one foot. The paper reports that the
      compressed data are smaller at every number of steps; its text gives no values for the figure.
    alt: Line plot of bytes against number of steps, for raw data and three ways to count the compressed data.
  extra_overall:
    title: Size and error over all data
    caption: The published values are from section 4.1 of the paper, which has no tables.
    decimals: 1
    published:
      columns: [measure, value_percent]
      key: [measure]
      rows:
        - [Size over all data, 26]
        - ["Size, each step sent alone", 36]
        - [Error over all data, 24.5]
        - [Mean error of a step, 24]
  extra_readings:
    title: Size against error, under every reading of the paper
    caption: >-
      A point for each way to set the threshold, the dead band, the change points and the cap. The
      error claims count only those in the grey band.
    alt: Scatter plot of error against size for every reading, with the published point and a band of sizes around it.
  extra_by_data_set:
    title: The paper's method and plain rounding on each data set
    caption: >-
      Error is E on the coded signal, and sensor error and rounding error are E on front and rear.
      Overlap is the sensor error that is left if every sample of the balance is kept.
    decimals: 1
  extra_sizes:
    title: The size of each codec
    caption: >-
      All but the paper's method decode to the same values. Packing is the headers, and for the
      paper's method the end point that is sent again. bzip2 packs a whole recording. People on whom
      a codec was tuned are left out.
    alt: Bar chart of the size of ten codecs, split into data and packing, with a panel for each data set.
  extra_by_person:
    title: Size and error by person
    caption: >-
      Size, alone size, error and step error are the measures of G1 to G4. Packet size is the size
      on the wire, with our header. Sensor error is E on front and rear.
    decimals: 1
  extra_groups:
    title: Steps in each group
    caption: The last column is the share of steps for which front and rear were coded apart.
    decimals: 1
  extra_bytes_by_steps:
    title: The values of Figure 10
    decimals: 1
  extra_packet_parts:
    title: What a packet is made of
    caption: Sizes are shares of the raw size. The first row is G1, the first two together are the paper's reading of G2, and the last is the size on the wire.
    decimals: 1
  extra_curve:
    title: Size against error, beside other methods
    caption: >-
      Lower left is better. Each method moves with its dead band, rate or tolerance, and no size
      includes a header. These are all people of the main data, also any on whom a codec was tuned.
    alt: Two panels of error on front and rear against size, for methods that send fewer samples and methods that send fewer bits.
  extra_curve_points:
    title: The points of the curves
    caption: The bounded variant is rounding + differences with each step's end point sent twice.
    decimals: 1
  extra_decoded:
    title: Front and rear after decoding
    caption: The steps of Figure 3. Shading is the raw signal, and lines are what the server gets.
    alt: Two panels of raw and decoded front and rear pressure, for the paper's method and for rounding.
  extra_head_to_head:
    title: The paper's method, the rivals and our codec
    caption: >-
      Of the public recordings, all the fresh people, and the eight of gaitpdb on whom nothing was
      tuned. Our codec's design and tolerance were chosen with those eight in view. Sizes are shares
      of the raw size, and the largest error is a share of the load range. A loss is one lost packet,
      or for bzip2 a lost piece of its one block. The last two columns are our predictive codec's
      size over the row's, with paired 95% intervals. Packed 16 to a packet, each of our steps keeps
      a byte for its length; `apply` does not write that form.
    decimals:
      size_percent: 1
      on_the_wire_percent: 1
      sensor_error_percent: 1
      largest_error_percent: 1
      steps_a_loss_costs: 1
      our_size_over_this: 2
      the_same_on_the_wire: 2
      wire_low: 2
      wire_high: 2
      low: 2
      high: 2
  extra_gains:
    title: Where the bytes are saved
    caption: >-
      From the raw records to our codec, on the fresh people where there are any. Each row changes
      the one above it, and only rounding adds error. The saving has a paired 95% interval.
    decimals: 1
  extra_packet_loss:
    title: What a lost packet costs our codec
    caption: >-
      On the same people, with one key packet in so many steps. The steps that a loss costs include
      its own. The last columns are the expected share of steps that cannot be decoded when that
      share of packets is lost, each independently, and none is sent again.
    decimals: 1
  extra_variability:
    title: Each person's stride-time variability, decoded against raw
    caption: >-
      The main data, with no packet lost. Any codec that rounds gives the right panel. Where both
      sensors are loaded alike, the paper's method decodes to no load, which can split a stride in two.
    alt: Three scatter plots of decoded against raw variability, a point for each person, with the line of no change.
  extra_cohorts:
    title: The difference in variability between the cohorts
    caption: >-
      CV is the coefficient of variation of stride time. The difference is the second cohort's less
      the first's, and the change is how far that lies from the raw signal's, paired within people.
      Both have 95% intervals. A person counts if ten strides of a foot are found. The cohorts are
      not matched for anything, so this tests the codecs and says nothing clinical.
    decimals: 2
  extra_gait_timing:
    title: Stride time, stance share and variability after decoding
    caption: >-
      Each stride of the decoded signal against the same stride of the raw signal, at the coding
      rate. False strides are decoded ones beyond those, as a share of the raw strides. Stance errors
      are in percentage points of the stride. The bias in variability has a 95% interval over
      people. Downsampling and the doors are set nearest to the size of the paper's method. All
      codecs lose the same packets, in one random draw. A contact is timed from the
      samples on both sides of it, so a lost step costs the strides next to it too.
    decimals:
      strides_found_percent: 1
      false_strides_percent: 1
      stride_time_mae_ms: 1
      stance_mae_points: 1
      stance_bias_points: 1
      variability_bias_points: 2
      low: 2
      high: 2

readings:
  - kind: inconsistent
    point: Both algorithms swap groups B and C against the prose.
    reading: "We follow the prose: B is rear only, and C is front only."
  - kind: inconsistent
    point: Algorithm 2 times front and rear apart, but Figure 8 gives them one time.
    reading: One record wherever either sensor has a change point.
  - kind: inconsistent
    point: Figures 7 and 8 give fields of 16 and 8 bytes, far too wide for a sensor value or a time stamp.
    reading: We read them as bits, which makes records of 5, 3 and 5 bytes. The ratios are the same.
  - kind: inconsistent
    point: The error E divides by the sum of the raw signal, which for the signed balance can be near zero.
    reading: We divide by the sum of absolute values, and report E on the coded signal and on front and rear.
  - kind: silent
    point: Algorithm 2 caps the number of kept points, but gives no value.
    reading: No cap. `most_points` sets one.
  - kind: silent
    point: A step is not defined.
    reading: >-
      From one heel contact to the next of the same foot. Where the foot never unloads, one cycle of
      the balance. No step is longer than `longest_step_s` or 255 sampling periods.
  - kind: silent
    point: No threshold has a value.
    reading: >-
      Each is a share of the wearer's load range. The range is the 99th
      percentile of front plus rear. It is taken from the whole recording, and stands for a
      calibration before use.
  - kind: silent
    point: A change point is not defined.
    reading: >-
      The slope changes among rising, flat and falling, with a dead band. Extrema alone would lose
      the flat swing phase.
  - kind: silent
    point: No decoder is described.
    reading: >-
      Straight lines between kept points. From the balance alone, front and rear are its positive
      and negative parts.
  - kind: silent
    point: “Compression ratio” is not defined.
    reading: Compressed size over raw size.
  - kind: silent
    point: A time stamp of 8 bits wraps.
    reading: Time counts from the start of the step, which a header of ours gives.
  - kind: correction
    point: G2 had counted our own 6-byte header on the compressed side, and none on the raw side.
    reading: >-
      The paper leaves its radio's header out of the formats that it shows (section 3.3.3), so G2
      counts none. This favours the paper. The size on the wire stands beside it, and both ways to
      count our header are choices.
    after_results: true
  - kind: correction
    point: G3 and G4 had counted every reading, also those that keep far fewer points than the paper.
    reading: >-
      Size and error trade off, so an error counts only if its size is within five points of the
      published 26%. This favours the paper, since the readings that it leaves out have the largest
      errors. They stay in the figure of size against error.
    after_results: true
