# Each example is also a test, which passes if it prints the expected line.
function(sunzi_example name expected)
  add_executable(example_${name} ${name}.cpp)
  sunzi_options(example_${name})
  target_link_libraries(example_${name} PRIVATE sunzi::sunzi)
  add_test(NAME Example.${name} COMMAND example_${name})
  set_tests_properties(Example.${name} PROPERTIES PASS_REGULAR_EXPRESSION "${expected}")
endfunction()

string(REPEAT 1 50 ones)
sunzi_example(square "^0\\.${ones}\n$")
sunzi_example(rsa "decrypted: Residues need no carry\\.\n$")
sunzi_example(rho "^18446744073709551617 = 274177 \\* 67280421310721\n$")
sunzi_example(oscillators "back at t = 0: 1\n$")

if(TARGET sunzi::mpi) # run by the cluster tests
  add_executable(example_cluster cluster.cpp)
  sunzi_options(example_cluster)
  target_link_libraries(example_cluster PRIVATE sunzi::mpi)
endif()
