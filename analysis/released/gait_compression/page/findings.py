"""What version 0.2.0 had among the findings."""

#: What each claim is about, for a reader who has not met its id.
SUBJECTS = {
    "G1": "the size",
    "G2": "the size of a step sent alone",
    "G3": "the error",
    "G4": "the error of a step",
    "G5": "the separation of three gaits",
}
