# Conda provides Python and git. The packages come from pyproject.toml, at the locked versions.
name: wearable-compendium
channels:
  - conda-forge
dependencies:
  - python=3.11
  - git
  - pip
  - pip:
      - --constraint requirements.lock
      - --editable .[dev]
