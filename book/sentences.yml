# The words around the results in the front page's summary and in `compendium cite`. They hold no
# result, and must stay true whatever a run finds. A paper or claim may be left out.
#
#   claims:  for each claim, a clause that can follow "that", and a phrase around its value
#   leading: the claims that the paper's sentence on the front page is about
#   advice:  words that a run's answer to "What should I use?" may hold, each with its advice in
#            short. The first that is found counts. {} is the answer's opening, which is also
#            the advice if none is found.

gait_compression:
  leading: [G1, G3]
  claims:
    G1: [keeping a few points of each step shrinks foot pressure data to about a quarter, "a size of {}"]
    G2: [compressed foot pressure data stay small when each step is sent alone, "a size of {}"]
    G3: [the error of the compressed foot pressure is about a quarter, "an error of {}"]
    G4: [the mean error of a compressed step is about a quarter, "an error of {}"]
    G5: [the steps of three gaits fall into different groups, "a share of {} for the worst gait"]

head_motion:
  leading: [H1]
  claims:
    H1: [one accelerometer on the head finds most head movements, "a recall of {}"]
    H2: [most head movements that one accelerometer detects are real, "a precision of {}"]
    H3: [one accelerometer nearly always gives the direction of a head turn, "an accuracy of {}"]
    H4: [one accelerometer gives the angle of a nod to within about ten degrees, "a mean error of {}"]
    H5: [one accelerometer gives the angle of a sideways tilt to within about ten degrees, "a mean error of {}"]
  advice:
    For the direction of a turn, use our learned: "{}, and for the direction of a turn use our learned detector"

heart_rate:
  leading: [R1]
  claims:
    R1: [a phone can predict a walker's heart rate to within 7 bpm, "a mean error of {}"]
    R2: [a phone can predict the heart rate of a new walker to within 7 bpm, "a mean error of {}"]
    R3: [estimated oxygen uptake lowers the error of predicted heart rate by about 10 bpm, "a gain of {}"]
    R4: [parameters by exercise habit lower the error of predicted heart rate, "a gain of {}"]
    R5: [normalising heart rate lowers the error of its prediction, "a gain of {}"]
  advice:
    so use ours: use our `slopes` model, which knows hills from one runner only
    ours is the one for slopes: on the level use the paper's network, trained on the rise above the resting rate, and on hills our `slopes` model, which knows hills from one runner only
    a flat line does as well: a constant does as well as any model
    so use that network: use the paper's network, trained on the rise above the resting rate

peak_features:
  leading: [P4, P2]
  claims:
    P1: [the peaks of acceleration cluster activities as well as its mean and variance, "a difference in cluster precision of {}"]
    P2: [the peaks of acceleration tell activities apart as well as its mean and variance, "a difference in recall of {}"]
    P3: [other people's data train a classifier of peaks much worse than one's own, "a difference in recall of {}"]
    P4: [sending only the peaks of acceleration saves about two thirds of the data at 25 Hz, "a saving of {}"]
    P5: [sending only the peaks of acceleration saves about nine tenths of the data at the highest rate, "a saving of {}"]
    P6: [peaks of acceleration beat the mean and variance of slower samples at an equal data rate, "a difference in cluster precision of {}"]
    P7: [sending only the peaks of acceleration saves 97% of a whole day's data, "a saving of {}"]

upsampling:
  leading: [U1]
  claims:
    U1: [a neural network upsamples acceleration with far less error than linear interpolation, "an error lower by {}"]
    U2: [a neural network upsamples a gyroscope's signal with far less error than linear interpolation, "an error lower by {}"]
    U3: [upsampling by a neural network distorts the spectrum of acceleration far less than linear interpolation, "a distortion lower by {}"]
    U4: [a network that predicts the residual upsamples better than a dense one that predicts the sample, "an error lower by {}"]
    U5: [an upsampling network does no better with three axes as input than with one, "a ratio of errors of {}"]
    U6: [upsampling by a neural network gives far less pose error than linear interpolation, "an error lower by {}"]
    U7: [a neural network upsamples vibration with far less error than linear interpolation, "an error lower by {}"]
    U8: [upsampling wins back the activity recognition that a lower rate loses, "a share of {} regained"]
  advice:
    train our compact network: use our blend of two interpolators, or train our compact network if you have high-rate recordings of your device
    use our blend: use our blend of two interpolators
