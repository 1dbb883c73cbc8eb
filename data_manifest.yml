# The public data sets. Each is a subset of its source, byte for byte; the files and their SHA-256
# sums are listed in analysis/data/checksums/<id>.sha256. Sources are tried in order, and a file's
# path at a source is the source's prefix followed by the listed path.
#
# `licence_reported: true` means that third parties state the licence and the publisher's own page
# was not seen. No download from these addresses has been tried yet.
version: 1
datasets:
  dsads:
    title: Daily and Sports Activities
    authors: [B. Barshan, K. Altun]
    publisher: UCI Machine Learning Repository
    doi: 10.24432/C5C59F
    licence: CC BY 4.0
    licence_reported: true
    size_bytes: 106951091
    chapters: [peak_features]
    contents: >-
      Accelerometers on the torso, arms and legs at 25 Hz, in files of 5 s. All eight people have the
      first minute of 16 activities, and one of them, p5, has all 5 min. Files that may not join up
      are kept apart, and the zeros that end two people's stair files are cut.
    differences: >-
      25 Hz where the paper has 150 Hz. The sensors used sit on the torso, right arm and right leg,
      not on the hip, wrist and ankle. The activities differ, and fewer of them are still.
    sources:
      - kind: git
        url: https://github.com/MiguelBarrios/Sports-Activity-Classifier
        commit: 6e0467044664c6cf3038eb713c4e6a4f6f8e303e
        prefix: data/
        mirror: true
      - kind: zip
        url: https://archive.ics.uci.edu/static/public/256/daily+and+sports+activities.zip
        prefix: data/

  selfback:
    title: Learning Deep and Shallow Features for Human Activity Recognition (the SELFBACK recordings)
    authors: [S. Sani, S. Massie, N. Wiratunga, K. Cooper]
    publisher: KSEM
    year: 2017
    # The DOI and the licence are reported for UCI's copy, which was not compared with this one.
    doi: 10.24432/C5SK65
    licence: CC BY 4.0 for UCI's copy (the authors' repository, used here, states none)
    licence_reported: true
    size_bytes: 160777460
    chapters: [peak_features, upsampling]
    contents: >-
      Uncalibrated accelerometers at wrist and thigh, at 97 to 103 Hz. Ten people lie, sit, stand,
      walk at three speeds, jog and take stairs, for 75 s to 5 min each. They are the first ten of 34
      by number, without one whose way downstairs lasts 5 s, and were not chosen for results.
    differences:
      peak_features: Two sensors in place of three, and nine activities, three of them still.
      upsampling: >-
        The wrist in walking, jogging and on stairs, in place of handwriting. There is no gyroscope,
        and the accelerometer's steps of 1/64 g set a floor under any error.
    sources:
      - kind: git
        url: https://github.com/rgu-selfback/Datasets
        commit: 3ab9d726a4a10cc46b6a24b11bdd002be8c50d3d
        prefix: raw/9_class/

  fallalld:
    title: FallAllD
    authors: [M. Saleh, M. Abbas, R. Le Bouquin Jeannès]
    doi: 10.21227/bnya-mn34
    paper_doi: 10.1109/JSEN.2020.3018335
    licence: CC BY 4.0
    licence_reported: true
    size_bytes: 21403434
    chapters: [peak_features, upsampling, heart_rate]
    contents: >-
      Trials of 20 s at 238 Hz: seven hand movements by 13 people with an accelerometer and a
      gyroscope at the wrist, and walking, jogging, stairs and changes of posture by seven people
      with an accelerometer at the waist. Postures have no label of their own and are inferred from
      the start or end of a trial. One person's files overlap by about a tenth.
    differences:
      peak_features: One sensor at the waist in place of three, and short trials of fewer activities.
      upsampling: Clapping, waving and other hand movements in place of handwriting.
      heart_rate: >-
        Short walking trials with no heart rate. They serve only to check the step counter.
    sources:
      - kind: git
        url: https://github.com/Assistive-Technology-Create-Team/plumshum.github.io
        commit: 9213827212f5fcf6a5e3c4149c59189abbd64ff3
        prefix: FallAllD/
        mirror: true

  paat-day:
    title: The example day of the PAAT paper
    authors: [The authors of PAAT]
    licence: MIT (the repository's)
    size_bytes: 2849325
    chapters: [peak_features]
    contents: >-
      One accelerometer for 24 h at 1 Hz. Its activity column looks like an algorithm's output and
      is not ground truth.
    differences: >-
      Not raw samples: how each second was aggregated and where the sensor sat are unknown. The
      paper's day is raw and at 20 Hz, so this one gives an indication only.
    sources:
      - kind: git
        url: https://github.com/Trybnetic/paat
        commit: 8ad4b2b881e4d9eafe04c50cea9a8462992c9de1
        prefix: paper/data/

  broad:
    title: BROAD
    authors: [D. Laidig, M. Caruso, A. Cereatti, T. Seel]
    publisher: Data 6(7)
    year: 2021
    doi: 10.3390/data6070072
    licence: CC BY 4.0
    size_bytes: 15339525
    chapters: [head_motion, upsampling]
    contents: >-
      Four trials of about 3 min at 285.714 Hz with an optical orientation reference: slow rotation,
      fast rotation, fast combined motion and tapping.
    differences:
      head_motion: >-
        It is no head, but a sensor that is turned by hand. Its slow rotations have an optical
        reference, so they test the angle of a tilt and nothing else.
      upsampling: >-
        Benchmark motions of a sensor in place of handwriting. It has an optical reference, which the
        paper did not.
    sources:
      - kind: git
        url: https://github.com/dlaidig/broad
        commit: 7e2f8189bb4a3ac91eae32c69b6bc87f08a6e2ad
        prefix: data_mat/

  nxp-fan:
    title: ML State Monitor application software pack 1.2.0
    authors: [NXP]
    licence: BSD-3-Clause
    size_bytes: 24649714
    chapters: [upsampling]
    contents: >-
      An accelerometer on a small fan at 200 Hz, 300 s a file. Running, clogged and rubbing have
      three sessions each, and switched off has one. The scale of 4,096 counts a g is inferred from
      gravity.
    differences: >-
      States of one fan, probably with one mounting, in place of appliances held in the hand. No
      public wrist recordings of appliances were found.
    sources:
      - kind: git
        url: https://github.com/nxp-appcodehub/ap-ml-state-monitor
        commit: 21b5044e09bff6e1e7c92a7f8d2d788fc55b8d11
        prefix: ml_state_monitor/ml_app/in_sensor_data/validation/

  classyglass:
    title: ClassyGlass
    authors: [N. Mahmud, N. Emmert, M. H. Ferdous, others]
    licence: CC BY 4.0
    size_bytes: 20430127
    chapters: [head_motion, upsampling]
    contents: >-
      An accelerometer and a gyroscope at 100 Hz on the temple of the glasses of 12 seated people,
      26 min in all. They are those of the 26 people who are still at least 35% of the time. The
      mounting is not documented and is inferred from the signals.
    differences:
      head_motion: >-
        People move head and body freely, not on cue with pauses, and they barely roll. There are no
        event labels, so the ground truth is derived from the gyroscope. The rate is half the paper's.
      upsampling: >-
        Free movements of a seated person's head, with much rest between them, in place of handwriting.
    sources:
      - kind: git
        url: https://github.com/MU-Smart/ClassyGlass
        commit: f8335387629081013916768f5ebc6b8c26bc0ef9
        prefix: Datasets/

  classyglass-restless:
    title: ClassyGlass
    authors: [N. Mahmud, N. Emmert, M. H. Ferdous, others]
    licence: CC BY 4.0
    size_bytes: 25410514
    chapters: [head_motion]
    fresh: true
    contents: >-
      The other 14 people of the study behind `classyglass`, with the same task and sensor, 32 min
      in all. They are still less than 35% of the time. The mounting is inferred from the signals.
      For four people these allow a second one, and they get that of the person recorded between them.
    differences: >-
      People move head and body freely and seldom pause, where the paper's moved on cue. The ground
      truth is derived from the gyroscope. The rate is half the paper's.
    sources:
      - kind: git
        url: https://github.com/MU-Smart/ClassyGlass
        commit: f8335387629081013916768f5ebc6b8c26bc0ef9
        prefix: Datasets/

  gaitpdb:
    title: Gait in Parkinson's Disease 1.0.0
    authors: [J. M. Hausdorff]
    publisher: PhysioNet
    doi: 10.13026/C24H3N
    licence: ODC-By 1.0
    licence_reported: true
    size_bytes: 19246190
    chapters: [gait_compression]
    contents: >-
      Eight force sensors under each foot at 100 Hz, in newtons. Eight controls and eight people
      with Parkinson's disease at Hoehn-Yahr stage 3 walk for about 2 min each.
    differences: >-
      Front and rear are sums of three force sensors each, not single pressure sensors at the tips
      of a slipper, and every tenth sample is kept to reach the paper's 10 Hz. Half of the people
      have Parkinson's disease. No one drags a foot or leans forward on instruction.
    sources:
      - kind: git
        url: https://github.com/WoDeTianK/gait-in-parkinsons-disease
        commit: 7e31ae8858ee75eee7c9e41c3ea82eabd9e89c70
        prefix: Original data/
        mirror: true
      - kind: files
        url: https://physionet.org/files/gaitpdb/1.0.0/

  gaitpdb-si:
    title: Gait in Parkinson's Disease 1.0.0
    authors: [J. M. Hausdorff]
    publisher: PhysioNet
    doi: 10.13026/C24H3N
    licence: ODC-By 1.0
    licence_reported: true
    size_bytes: 17274005
    chapters: [gait_compression]
    fresh: true
    contents: >-
      The insoles of `gaitpdb` on other people, from the study of Frenkel-Toledo and others (2005).
      Its first eight controls and first eight people with Parkinson's disease (Hoehn-Yahr stage 2
      to 2.5) walk for 2 min each.
    differences: >-
      As in `gaitpdb`, front and rear are sums of three force sensors, at every tenth sample. Half
      of the people have Parkinson's disease, and no gait was instructed.
    sources:
      - kind: git
        url: https://github.com/WoDeTianK/gait-in-parkinsons-disease
        commit: 7e31ae8858ee75eee7c9e41c3ea82eabd9e89c70
        prefix: Original data/
        mirror: true
      - kind: files
        url: https://physionet.org/files/gaitpdb/1.0.0/

  beltrame:
    title: Oxygen uptake and wearable-sensor recordings
    authors: [T. Beltrame, R. Amelard, A. Wong, R. L. Hughson]
    publisher: Scientific Reports 7, 45738
    year: 2017
    doi: 10.1038/srep45738
    licence: CC BY 4.0
    licence_reported: true
    size_bytes: 2728276
    chapters: [heart_rate]
    contents: >-
      Heart rate, cadence, one hip acceleration magnitude and measured oxygen uptake at 1 Hz. Each
      of 16 people walks for about 18 min at changing cadence, rests, does daily activities and
      walks again. The units are inferred.
    differences: >-
      Everyone follows the same protocol twice, so no route is ever new. There is no speed,
      gradient, raw acceleration or exercise habit. For six people cadence reads 0 in parts of the
      first walk.
    sources:
      - kind: git
        url: https://github.com/BXS-Lab/Comparative-Evaluation-of-Wearable-Oxygen-Uptake-Estimators
        commit: cebe75a034dda790de9c4bbab6fc7ff563843324
        prefix: data/
        mirror: true

  hill-runs:
    title: athlete_hr_predict
    authors: [rikluost]
    year: 2021
    licence: MIT (the repository's)
    size_bytes: 16495599
    chapters: [heart_rate]
    contents: >-
      A personal log of 58 runs at 1 Hz, with heart rate, cadence, distance, altitude and speed, and
      no coordinates.
    differences: One person, running and not walking, with no acceleration. It has the gradients.
    sources:
      - kind: git
        url: https://github.com/rikluost/athlete_hr_predict
        commit: b86413b028ab28ff78dbad967eaff25e0b9aff5f
