# A student's environment, for conda and Binder. A test keeps it in step with pyproject.toml.
# To add the test tools: pip install --editable ".[test]"
name: gtdue
channels:
  - conda-forge
dependencies:
  - python=3.12 # Binder reads only an exact version
  - anywidget>=0.9.18,<0.12
  - defusedxml>=0.7
  - executing>=2.1
  - ipywidgets>=8.1,<9
  - jupyterlab>=4.4,<5
  - lark>=1.2,<2
  - matplotlib-base>=3.10,<4 # `matplotlib` would bring Qt
  - nbclient>=0.10
  - nbformat>=5.10
  - numpy>=2
  - openpyxl>=3.1,<3.2
  - pillow>=11
  - psutil>=5.9
  - sympy>=1.14,<1.15
  - pip
  - pip:
      - z3-solver>=5.5,<6 # conda-forge's is too old
      - --editable .
