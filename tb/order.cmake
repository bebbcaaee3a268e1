# CTest reads this. With no record of earlier runs it would leave these to finish alone, on one core.
set_tests_properties("Every example in the manual works as pasted"
                     "No wrong setting of a Poly-88 passes verify and yet does not work"
                     "Every video check fails on some miswired card" PROPERTIES COST 100)

# The first diagnosis takes minutes on both cores, so one test makes it for the others.
set_tests_properties("The first diagnosis shows its progress, and later ones need none"
                     PROPERTIES FIXTURES_SETUP simulated PROCESSORS 2 COST 200)
foreach(name IN LISTS model_tests_TESTS)
  if(name MATCHES "^diagnose |example of diagnosis")
    set_tests_properties("${name}" PROPERTIES FIXTURES_REQUIRED simulated)
  endif()
endforeach()
