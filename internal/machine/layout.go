package machine

// A Layout turns line breaks and indentation into tokens of kind K.
type Layout[K comparable] struct {
	Roles map[K]Role
	Named []K // every kind that it names, in order

	// Newline is the kind that ends a statement. With Indents set it is
	// scanned; otherwise it is inserted.
	Newline        K
	Indents        bool
	Indent, Dedent K
	Blank          *K  // for a Newline that ends no statement; nil drops it
	TabWidth       int // 0 for Python's rule
}

// A Role is what a match means to a Layout: a set of these.
type Role uint16

const (
	Ender      Role = 1 << iota // a line that ends with it ends a statement
	Open                        // a bracket that joins lines
	Close                       // the end of such a bracket
	Skipped                     // not delivered
	Comment                     // no part of the layout, but for its line breaks
	Newline                     // a line break
	BlockOpen                   // a bracket in which lines end statements again
	BlockClose                  // the end of such a bracket
	Continuer                   // a line that starts with it goes on with the line before
	Joiner                      // skipped, and its line breaks do not count
	Hidden                      // skipped, and kept for Scanner.Hidden
	EOF
	Unsure // an action has yet to run, and may give it another role

	Code Role = 0 // any other token
)
