# Each folder depends only on those before it.
add_library(sunzi STATIC
  support/memory.cpp support/parallel.cpp support/storage.cpp
  kernels/dispatch.cpp kernels/fused.cpp kernels/moduli.cpp kernels/portable.cpp kernels/vector.cpp
  format/base.cpp format/facts.cpp format/format.cpp format/modular.cpp format/spelling.cpp
  format/system.cpp format/table.cpp format/working.cpp
  alu/arithmetic.cpp alu/checked.cpp alu/extend.cpp alu/flags.cpp alu/magnitude.cpp
  alu/mixed_radix.cpp alu/normalise.cpp alu/recast.cpp alu/residues.cpp
  convert/decimal.cpp convert/decimal_words.cpp convert/exact.cpp convert/integers.cpp
  convert/parse.cpp convert/rational.cpp convert/values.cpp convert/words.cpp
  functions/divide.cpp functions/elementary.cpp functions/power.cpp functions/root.cpp
  functions/rounding.cpp functions/series.cpp functions/tools.cpp
  matrix/convolution.cpp matrix/plane_product.cpp matrix/polynomial.cpp
  matrix/product.cpp matrix/sparse.cpp
  exact/aligned.cpp exact/converters.cpp exact/dyadic.cpp
  exact/exact_matrix.cpp exact/exacts.cpp exact/matrix.cpp
  exact/packed.cpp exact/printing.cpp exact/scaling.cpp exact/scanner.cpp exact/store.cpp
  number/accumulator.cpp number/functions.cpp number/matrix.cpp number/operands.cpp
  number/operators.cpp number/text.cpp number/value.cpp
  product/aligned_product.cpp product/bands.cpp product/complex_product.cpp product/cut_plan.cpp
  product/cut_product.cpp product/exact_product.cpp product/exacts_product.cpp
  product/integer_product.cpp product/matmul.cpp product/outliers.cpp product/prepared.cpp
  product/product_plan.cpp product/settle.cpp
  proof/answer.cpp proof/ball.cpp proof/ball_product.cpp proof/balls.cpp proof/bounds.cpp
  proof/cut.cpp proof/cut_sums.cpp proof/doubles.cpp proof/fives.cpp proof/fixed_point.cpp
  proof/lapack.cpp proof/matching.cpp proof/precision.cpp proof/rounding.cpp
  modular/echelon.cpp modular/images.cpp modular/integer_form.cpp modular/lane_matrix.cpp
  modular/multipliers.cpp modular/polynomials.cpp modular/primes.cpp modular/rank.cpp
  modular/reduction.cpp modular/remainders.cpp modular/wide_primes.cpp
  solve/ball_solve.cpp solve/determinant.cpp solve/elimination.cpp solve/factors.cpp
  solve/first_inverse.cpp solve/jordan.cpp solve/pivoting.cpp solve/reduced.cpp solve/schur.cpp
  solve/solve.cpp
  spectral/aberth.cpp spectral/ball_roots.cpp spectral/bases.cpp spectral/eigen.cpp
  spectral/eigenvalue.cpp spectral/elementary.cpp spectral/exponential.cpp spectral/floating.cpp
  spectral/guess.cpp spectral/log_determinant.cpp spectral/power.cpp spectral/principal.cpp
  spectral/roots.cpp spectral/similarity.cpp spectral/spectrum.cpp spectral/squaring.cpp
  spectral/svd.cpp
  foreign/gemm.cpp foreign/reflections.cpp foreign/specials.cpp foreign/view.cpp
  calc/calculator.cpp calc/operations.cpp calc/parser.cpp calc/value.cpp
  io/cells.cpp io/complex_text.cpp io/cut_numbers.cpp io/dialect.cpp io/gzip.cpp io/heading.cpp
  io/lines.cpp io/load.cpp io/looks.cpp io/mat.cpp io/matrix_market.cpp io/members.cpp io/nested.cpp
  io/npy.cpp io/npz.cpp io/octave.cpp io/output_file.cpp io/printed.cpp io/read.cpp
  io/row_reader.cpp io/row_writer.cpp io/scattered.cpp io/source.cpp io/spellings.cpp
  io/statement.cpp io/table.cpp io/words.cpp io/write.cpp io/xlsx.cpp io/xml.cpp io/zip.cpp
  catalogue/catalogue.cpp catalogue/complex.cpp catalogue/linalg.cpp
  apps/complex_fir.cpp apps/fir.cpp apps/mandelbrot.cpp
  rpu/assembler.cpp rpu/clocks.cpp rpu/core.cpp rpu/datapath.cpp rpu/host.cpp rpu/image.cpp
  rpu/machine.cpp rpu/verilog.cpp
  engine/arithmetic.cpp engine/delivery.cpp engine/design.cpp engine/jobs.cpp engine/model.cpp
  engine/verilog.cpp
)
include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
sunzi_embed(sunzi core_sources rtl/*.sv)
sunzi_embed(sunzi engine_sources rtl/engine/*.sv)
sunzi_embed(sunzi testbench_sources rtl/test/*.sv)
sunzi_embed(sunzi driver_sources driver/*.[ch])
sunzi_embed(sunzi routine_sources src/rpu/routines.s)
add_library(sunzi::sunzi ALIAS sunzi)
sunzi_options(sunzi)
sunzi_unity_by_folder(sunzi)
set_target_properties(sunzi PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(sunzi PRIVATE -fno-semantic-interposition)
target_include_directories(sunzi PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(sunzi PUBLIC PkgConfig::SUNZI_GMP
                            PRIVATE PkgConfig::SUNZI_HWY PkgConfig::SUNZI_ZIP fmt::fmt ZLIB::ZLIB
                                    OpenMP::OpenMP_CXX ${CMAKE_DL_LIBS})

target_precompile_headers(sunzi PRIVATE <algorithm> <cmath> <filesystem> <functional> <list> <map>
                          <memory> <mutex> <optional> <span> <vector> <fmt/format.h> <gmpxx.h>)
# The sanitizers' checks on each inlined lane operation would take minutes to compile.
set_source_files_properties(kernels/vector.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS
  "$<$<CONFIG:Sanitize>:-g0;-fno-sanitize-address-use-after-scope;-fno-sanitize=null,alignment,object-size,pointer-overflow>")

find_package(Eigen3 3.4 REQUIRED NO_MODULE)
target_link_libraries(sunzi PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen>)
set_source_files_properties(proof/doubles.cpp spectral/guess.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS
  "$<$<CONFIG:Sanitize>:-fno-sanitize=all>") # all Eigen's code, and slow to compile
