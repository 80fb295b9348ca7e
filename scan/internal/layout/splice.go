package layout

import "github.com/lexer/lexer/scan/internal/source"

// Pending reports whether s may yet make a token of text that lies before it.
func (s *State) Pending() bool { return s.blanks.Chunk != nil }

// Bracket returns the outermost open bracket. After Isolate it is zero if there is none.
func (s *State) Bracket() source.Extent { return s.bracket }

// SetBracket says where the outermost open bracket now stands.
func (s *State) SetBracket(x source.Extent) { s.bracket = x }
