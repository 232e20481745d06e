# Writes the README's C and C++ examples to consumer/example1.cpp and so on.
/^```$/ { file = "" }
file { print > file }
/^```(c|cpp)$/ { file = "consumer/example" ++n "." substr($0, 4) }
