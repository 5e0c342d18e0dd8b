# conda env create -f environment.yml && conda activate panebench && pip install --no-deps -e .
# The versions come from pyproject.toml; a test keeps the two in step.
name: panebench
channels:
  - conda-forge
  - bioconda
dependencies:
  - python>=3.11
  - pip
  - defusedxml>=0.7
  - ezdxf>=1.4
  - fipy>=4.0,<5
  - fonttools>=4.22
  - jinja2>=3.1
  - llvmlite>=0.44
  - matplotlib>=3.9
  - meshio>=5.3.5
  - numba>=0.61,<0.69
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2
  - psutil>=5.9
  - pvlib>=0.13
  - pydantic>=2.11,<3
  - pyyaml>=6.0
  - rich>=13.7
  - scikit-fem>=11
  - scipy>=1.14
  - shapely>=2.1
  - snakemake>=9.27,<10
  - pip:
      - pythoncdt>=2.0,<3
