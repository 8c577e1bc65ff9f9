c_compiler: [gcc]
cxx_compiler: [gxx]
# The package then runs with the glibc of Red Hat 8, or any later one.
c_stdlib: [sysroot]
c_stdlib_version: ["2.28"]
