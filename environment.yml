# The dependencies of pyproject.toml; a test keeps the two in step.
# Run Snakemake from this environment: its jobs use the one that it runs in.
name: starkdecay
channels:
  - conda-forge
  - bioconda
  - nodefaults
dependencies:
  - python>=3.11
  - h5py>=3.12
  - jinja2>=3.1
  - matplotlib>=3.10
  - numpy>=2.1
  - pandas>=2.2
  - pydantic>=2.10
  - python-calamine>=0.4
  - pyyaml>=6.0
  - scipy>=1.15
  - snakemake>=9.27,<10
  - threadpoolctl>=3.5
  - tqdm>=4.66
  - astropy>=7.0
  - hypothesis>=6.100
  - mpmath>=1.3
  - openpyxl>=3.1
  - pint>=0.24
  - pytest>=8.0
  - pytest-xdist>=3.6
  - qutip>=5.1
  - xarray>=2025.1
  - pip
