# `compendium book` runs the notebooks and fills _generated/ in a copy of this folder, then builds it.
title: The Wearable Compendium
author: The Wearable Compendium contributors
copyright: "2026"
only_build_toc_files: true
execute:
  execute_notebooks: "off"
parse:
  myst_enable_extensions: [colon_fence, dollarmath]
launch_buttons:
  notebook_interface: ""
html:
  home_page_in_navbar: true
  extra_footer: Code and text are under the MIT licence. Each data set has its own.
sphinx:
  extra_extensions:
    - sphinx-mathjax-offline
    - sphinx.ext.autodoc
    - sphinx.ext.viewcode
  config:
    default_role: code
    myst_heading_anchors: 3
    add_module_names: false
    autodoc_member_order: bysource
    autodoc_inherit_docstrings: false
    autodoc_typehints_format: short
    python_use_unqualified_type_names: true
    python_maximum_signature_line_length: 90
    toc_object_entries: false
    viewcode_follow_imported_members: false
