site_name: twinbound
site_description: An exact-arithmetic verifier for Woodruff and Yasuda's geometric streaming bounds
site_dir: build/site
strict: true
exclude_docs: "*.py"
hooks: [docs/theme/hooks.py]
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  # The theme's own fonts come from the network.
  font: false
  icon:
    logo: material/ellipse-outline
  palette:
    primary: blue grey
  features: [content.code.copy, navigation.footer, search.highlight]
extra_css: [theme/site.css]
extra:
  generator: false
  # In place of the script that the offline plugin would fetch.
  polyfills: [theme/iframe-worker.js]

plugins:
  - search
  - offline
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            extensions: [docs/theme/docstrings.py]
            docstring_options:
              returns_multiple_items: false
              returns_named_value: false
              warn_missing_types: false
            docstring_section_style: list
            filters: ["!^_"]
            inherited_members: true
            members_order: source
            merge_init_into_class: true
            show_bases: false
            show_root_heading: true
            show_source: false

markdown_extensions:
  # Markdown's usual rules would take the star of Δ* for emphasis.
  - pymdownx.betterem
  - pymdownx.escapeall
  - pymdownx.superfences
  - toc:
      permalink: true
      # The anchors that GitHub makes, so that one link serves in both places.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}

nav:
  - index.md
  - ideas.md
  - tutorial.md
  - glossary.md
  - Guides:
      - guides/research.md
      - guides/ci.md
      - guides/teaching.md
      - guides/hunt.md
      - guides/reproduce.md
      - guides/reports.md
      - guides/cluster.md
  - Reference:
      - reference/verdicts.md
      - reference/inputs.md
      - reference/examples.md
      - The paper:
          - reference/paper.md
          - reference/claims.md
          - reference/formal.md
          - reference/errata.md
      - The algorithms:
          - reference/leverage-and-coreset.md
          - reference/geometry.md
          - reference/spectral.md
          - reference/lp.md
          - reference/lewis.md
          - reference/regression.md
          - reference/lower-bounds.md
      - Your own code and claims:
          - reference/candidates.md
          - reference/conjectures.md
          - reference/hunt.md
      - Formats:
          - reference/json.md
          - reference/certificates.md
          - reference/baselines.md
          - reference/sketches.md
      - Python:
          - reference/api.md
          - reference/api/twinbound.md
          - reference/api/exact.md
          - reference/api/numeric.md
          - reference/api/testing.md
          - reference/api/hunt.md
  - performance.md
  - Internals:
      - internals/architecture.md
      - internals/kernel.md
      - internals/filter.md
      - internals/float-twin.md
      - internals/distortion.md
      - internals/headline.md
      - internals/geometry.md
      - internals/spectral.md
      - internals/regression.md
      - internals/lewis-weights.md
      - internals/sampled-embeddings.md
      - internals/lower-bounds.md
      - internals/adding-a-claim.md
