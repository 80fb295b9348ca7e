package spec

// A Plain says what the action of a rule from a lex file does besides its switches. It is for
// package gen, which cannot call the rule's functions.
type Plain struct {
	Kind      string // what it returns, or ""
	FirstByte bool   // it returns the first byte of the text instead
	Fail      string // at the end of input, it fails with this message instead

	Less    bool // it first calls yyless
	N       int  // the number of bytes that yyless keeps
	FromEnd bool // N is the number that it gives back instead

	Beyond string // names anything else that it does, or may do
}
