package spec

// A Plain says what the action of a rule from a lex file does besides its
// switches, for a generator, which cannot call the rule's functions.
type Plain struct {
	Kind      string // what it returns, or ""
	FirstByte bool   // it returns the first byte of the text instead
	Fail      string // at the end of input, it fails with this message instead

	Less    bool // it first calls yyless,
	N       int  // to keep so many bytes
	FromEnd bool // or to give so many back

	Beyond string // names anything else that it does, or may do
}
