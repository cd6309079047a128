# Not a test itself: it lets the tests of each calculus check text in process.
subsume_library(checked subsume_typecheck subsume_interpret)
