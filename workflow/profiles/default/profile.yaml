# Snakemake applies this by itself, through the link `profiles` beside the Snakefile.
cores: all
keep-going: true # one failed set does not hold up the others
rerun-incomplete: true # a killed set continues from its journal
