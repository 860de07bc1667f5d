# From the root of the checkout:
#   conda env create --file environment.yml && conda activate culdesac && snakemake --cores all
name: culdesac
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - c-compiler
  - make
  - pip:
      - --requirement requirements/study.txt
      - --editable .
