# `compendium read` and `compendium book` fill in the results in a copy of this folder, then build it.
title: The Wearable Compendium
author: The Wearable Compendium contributors
copyright: "2026"
repository:
  # Once the project is published: https://HOST/OWNER/NAME. It turns on the source and launch
  # buttons, and goes into citations.
  url: ""
only_build_toc_files: true
execute:
  execute_notebooks: "off"
parse:
  myst_enable_extensions: [colon_fence, dollarmath]
sphinx:
  config:
    # Jupyter Book's own list has Thebe, which declares its script twice and names another host.
    extensions:
      - analysis.pipeline.rendering.api
      - jupyter_book
      - myst_nb
      - sphinx-mathjax-offline
      - sphinx.ext.autodoc
      - sphinx.ext.viewcode
      - sphinx_book_theme
      - sphinx_comments  # unused, but Jupyter Book configures it
      - sphinx_copybutton
      - sphinx_external_toc
    html_context:
      default_mode: auto
    html_theme_options:
      navbar_persistent: []
      home_page_in_toc: false
      use_download_button: false
      use_fullscreen_button: false
      extra_footer: Code and text are under the MIT licence. Each data set has its own.
    html_copy_source: false
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    myst_heading_anchors: 3
    default_role: code
    add_module_names: false
    # `make read` does not install these.
    autodoc_mock_imports: [joblib, matplotlib, numba, safetensors, sklearn, threadpoolctl, torch, vqf]
    autodoc_member_order: bysource
    autodoc_inherit_docstrings: false
    autodoc_preserve_defaults: true
    python_maximum_signature_line_length: 120
    toc_object_entries: false
