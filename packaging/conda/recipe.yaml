# For rattler-build. scripts/package-conda builds it from this checkout.
package:
  name: spherebench
  version: 0.1.0

source:
  path: ../..

build:
  number: 0
  script:
    - >-
      cmake -S . -B build-recipe -G Ninja ${CMAKE_ARGS} -DCMAKE_BUILD_TYPE=Release -DCMAKE_PREFIX_PATH="$PREFIX"
      -DCMAKE_INSTALL_PREFIX="$PREFIX" -DCMAKE_INSTALL_LIBDIR=lib -DSPHEREBENCH_PORTABLE=ON
    - cmake --build build-recipe --parallel "$CPU_COUNT"
    - cmake --install build-recipe --strip

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ compiler('cxx') }}
    - ${{ stdlib('c') }}
    - cmake >=3.21
    - ninja
    - libgomp
  host:
    - cli11
    - eigen
    - fast_float
    - fmt
    - hdf5
    - libboost-devel >=1.81
    - liblzf
    - liblzma-devel
    - libzip
    - lz4-c
    - pugixml
    - zlib
  run:
    - gnuplot

tests:
  - script:
      - spherebench --version
      - spherebench run --suite quick --out quick

about:
  summary: The settling-sphere benchmark of Uhlmann & Dusek (2014)
  description: |
    Runs a flow solver on a settling sphere and judges it against the paper.
    A spectral-element solver and an immersed boundary solver are included.
