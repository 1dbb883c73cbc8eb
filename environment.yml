# Conda provides Python, git and the CPU build of PyTorch, so that pip does not fetch CUDA.
# The other packages come from pyproject.toml, at the locked versions.
name: wearable-compendium
channels:
  - conda-forge
dependencies:
  - python=3.11
  - git
  - pip
  - pytorch-cpu=2.13.0
  - pip:
      - --constraint requirements.lock
      - --editable .[dev,lab]
