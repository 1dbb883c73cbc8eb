format: jb-book
root: index
parts:
  - caption: What we found
    chapters:
      - glob: articles/*
      - file: claims
  - caption: The evidence
    chapters:
      - glob: chapters/*
      - file: inconsistencies
      - file: data
      - file: provenance
      - file: bibliography
  - caption: Guide
    chapters:
      - file: guide/running
      - file: guide/files
        sections:
          - file: guide/gait_compression
          - file: guide/head_motion
          - file: guide/heart_rate
          - file: guide/peak_features
          - file: guide/upsampling
      - file: guide/checking
      - file: guide/performance
      - file: guide/cluster
      - file: guide/architecture
      - file: guide/api
        sections:
          - glob: api/*
