# All that spherebench needs to build and run, from conda-forge and without root:
#
#     conda env create --file environment.yml && conda activate spherebench
#     cmake -S . -B build -G Ninja && cmake --build build
#
# scripts/setup/conda.sh reads this list too, so keep one package on a line.
name: spherebench
channels:
  - conda-forge
  - nodefaults
dependencies:
  - gxx>=12
  - binutils
  - cmake>=3.21
  - ninja
  - cli11
  - eigen
  - fast_float
  - fmt
  - hdf5
  - libboost-devel>=1.81
  - liblzf
  - liblzma-devel
  - libzip
  - lz4-c
  - pugixml
  - zlib
  - gnuplot
  # For the tests.
  - catch2
  - python
