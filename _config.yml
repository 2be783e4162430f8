title: The Lévy-driven stochastic heat equation on the sphere
author: The levysphere contributors
copyright: "2026"

only_build_toc_files: true
exclude_patterns: [".*", build, lib, my-class, my-notebooks, tests, tools]

execute:
  execute_notebooks: cache  # tools/outputs.py starts a new cache when lib/ changes
  timeout: 1800
  show_tb: true
  stderr_output: error

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

bibtex_bibfiles: [book/references.bib]

html:
  # The site's address. Once it is set, plain notebooks link to the pages that are not beside them.
  baseurl: ""
  extra_footer: >-
    Text under <a href="https://creativecommons.org/licenses/by/4.0/">CC BY 4.0</a>,
    code under the MIT licence. The HadISST data of Chapter 14 are Crown copyright.

latex:
  latex_engine: xelatex
  use_jupyterbook_latex: false  # tools/pdf/layout.py and book.sty lay out the book
  latex_documents:
    targetname: book.tex

# The repository's address on GitHub or GitLab. Once it is set, the site has buttons that lead
# there and to Binder.
repository:
  url: ""
  branch: main

sphinx:
  extra_extensions: [sphinx.ext.autodoc, sphinx_proof, sphinx_exercise, sphinx-mathjax-offline]
  local_extensions:
    tools.website.extension: .
  recursive_update: true
  config:
    language: en
    bibtex_reference_style: author_year
    bibtex_default_style: plain
    myst_heading_anchors: 3
    nb_merge_streams: true
    nb_render_markdown_format: myst
    # All statements of a chapter share one counter.
    prf_realtyp_to_countertyp:
      assumption: theorem
      corollary: theorem
      definition: theorem
      example: theorem
      lemma: theorem
      proposition: theorem
      remark: theorem
    # The library reference.
    add_module_names: false
    autodoc_default_options: {members: true, undoc-members: true}
    autodoc_member_order: bysource
    autodoc_preserve_defaults: true
    autodoc_typehints: none
    toc_object_entries: false
    # The printed book.
    latex_domain_indices: false
    latex_table_style: [booktabs]
    latex_use_xindy: false
    latex_elements:
      papersize: a4paper
      pointsize: 11pt
      geometry: \usepackage[inner=30mm, outer=25mm, top=28mm, bottom=28mm]{geometry}
      # Formulas in Times, like the text.
      amsmath: \usepackage{amsmath,amssymb,amstext,txfonts}
      figure_align: H  # the text speaks of a figure where it stands
      fncychap: ""
      makeindex: ""
      printindex: ""
      preamble: \usepackage{book}
    html_static_path: [book/_static]
    html_css_files: [book.css, reference.css]
    html_theme_options:
      navbar_persistent: []  # the sidebar has a search bar already
