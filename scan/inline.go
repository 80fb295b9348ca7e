package scan

// The methods that a parser calls for every token are a few instructions and a call of their
// slow path, which is more than the compiler will inline. But it does not count the body of a
// function literal, and inlines a literal that is called once. So each such method passes its
// body to inline or inline2. That halves the method's cost, and TestInlining fails if it stops
// working.
//
// The steps on the way to an action and back do the same, which saves a tenth where each
// identifier has an action that calls SetText.

func inline[A any](body func() A) A { return body() }

func inline2[A, B any](body func() (A, B)) (A, B) { return body() }

// Generic code is compiled in the caller's package. It can inline a helper there only if
// each package on the way, this one and package lexer, has inlined that itself. This
// makes them do so.
var _ Scanner[int]
