package scan

// The methods that a parser calls for every token are a few instructions and a
// call of their slow path, which is more than the compiler will inline. But it does
// not count the body of a function literal, and inlines one that is called once. So
// each such method passes its body to one of these. That halves its cost.

func inline[A any](body func() A) A { return body() }

func inline2[A, B any](body func() (A, B)) (A, B) { return body() }

// Generic code is compiled in the caller's package. It can inline a helper there only if
// each package on the way, this one and package lexer, has inlined that itself. This
// makes them do so.
var _ Scanner[int]
