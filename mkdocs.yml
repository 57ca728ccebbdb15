# Read by Zensical: `make docs`.
site_name: Interstage
site_description: What a manufacturer and its logistics provider each get when they dominate, negotiate or coordinate
exclude_docs: "*.py*"
extra_css: [site.css]

theme:
  font: false # The site fetches nothing from elsewhere.
  features: [navigation.sections, navigation.footer, search.highlight]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
    - media: "(prefers-color-scheme: dark)"
      scheme: slate

# Only what also works where the pages are read in the repository.
markdown_extensions:
  - tables
  - toc:
      permalink: true
  - pymdownx.highlight
  - pymdownx.superfences

nav:
  - index.md
  - Tutorials:
      - tutorials/plan-your-week.md
      - tutorials/show-the-deal.md
      - tutorials/run-a-class.md
  - How to:
      - how-to/edit-a-case.md
      - how-to/what-if.md
      - how-to/compare-and-replay.md
      - how-to/todays-plan.md
      - how-to/teach.md
      - how-to/host.md
      - how-to/use-the-library.md
  - Reference:
      - reference/pages.md
      - reference/rooms.md
      - reference/fields.md
      - reference/files.md
      - reference/tables.md
      - reference/links.md
      - reference/command.md
      - reference/answers.md
      - reference/library.md
      - reference/benchmarks.md
  - Explanation:
      - explanation/interstage.md
      - explanation/deal.md
      - explanation/outbound.md
      - explanation/proofs.md
      - explanation/papers.md
      - explanation/architecture.md
