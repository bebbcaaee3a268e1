# CTest reads this. With no record of earlier runs it would leave these to finish alone, on one core.
set_tests_properties("diagnose leads from readings to the broken pin"
                     "Every example of diagnosis in the manual works as pasted"
                     "Every example in the manual works as pasted"
                     "No wrong setting of a Poly-88 passes verify and yet does not work"
                     "Every video check fails on some miswired card" PROPERTIES COST 100)
